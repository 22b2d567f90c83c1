package org.punctum.job.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.job.gather.TilePlacement;
import org.punctum.udfs.routing.Routing;

/** A few numbers about one stretch of a signal or, in their place, why the signal is rejected. */
record TileMessage<T extends Serializable>(
    TilePlacement placement, long firstBlock, List<T> items, @Nullable String rejection)
    implements Serializable {

  /** Brings the notes on each signal together, in order of block. */
  static <T extends Serializable> JavaRDD<List<TileMessage<T>>> meet(
      JavaRDD<TileMessage<T>> notes, int partitions) {
    return Routing.send(notes, partitions, note -> note.placement().home())
        .mapPartitions(TileMessage::bySignal);
  }

  /** Returns the items of a signal's notes, or throws the first rejection among them. */
  static <T extends Serializable> List<T> allItems(List<TileMessage<T>> notes) {
    List<T> items = new ArrayList<>();
    for (TileMessage<T> note : notes) {
      if (note.rejection != null) {
        throw new Rejection(note.rejection);
      }
      items.addAll(note.items);
    }
    return items;
  }

  /** Returns the partition that holds the stretch. */
  int partition() {
    return placement.partitionOf(firstBlock);
  }

  <U extends Serializable> TileMessage<U> with(List<U> others) {
    return new TileMessage<>(placement, firstBlock, others, rejection);
  }

  <U extends Serializable> TileMessage<U> rejected(String reason) {
    return new TileMessage<>(placement, firstBlock, List.of(), reason);
  }

  private static <T extends Serializable> Iterator<List<TileMessage<T>>> bySignal(
      Iterator<TileMessage<T>> notes) {
    Map<Long, List<TileMessage<T>>> byKey = new TreeMap<>();
    notes.forEachRemaining(
        note -> byKey.computeIfAbsent(note.placement.key(), key -> new ArrayList<>()).add(note));
    byKey
        .values()
        .forEach(signal -> signal.sort(Comparator.comparingLong(TileMessage::firstBlock)));
    return byKey.values().iterator();
  }
}
