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
import org.punctum.job.gather.TileGroup;
import org.punctum.job.gather.TilePlacement;
import org.punctum.job.shuffle.Shuffle;

/**
 * A few numbers about one {@link TileGroup} or, in their place, the reason why the signal is
 * rejected.
 */
record TileMessage<T extends Serializable>(
    TilePlacement placement, long firstBlock, List<T> items, @Nullable String rejection)
    implements Serializable {

  /** Brings the messages about each signal together, in order of block. */
  static <T extends Serializable> JavaRDD<List<TileMessage<T>>> gather(
      JavaRDD<TileMessage<T>> messages, int partitions) {
    return Shuffle.send(messages, partitions, message -> message.placement().home())
        .mapPartitions(TileMessage::bySignal);
  }

  /** Returns the items of a signal's messages, or throws the first rejection among them. */
  static <T extends Serializable> List<T> allItems(List<TileMessage<T>> messages) {
    List<T> items = new ArrayList<>();
    for (TileMessage<T> message : messages) {
      if (message.rejection != null) {
        throw new Rejection(message.rejection);
      }
      items.addAll(message.items);
    }
    return items;
  }

  /** Returns the partition that holds the group. */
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
      Iterator<TileMessage<T>> messages) {
    Map<Long, List<TileMessage<T>>> byKey = new TreeMap<>();
    messages.forEachRemaining(
        message ->
            byKey.computeIfAbsent(message.placement.key(), key -> new ArrayList<>()).add(message));
    byKey
        .values()
        .forEach(signal -> signal.sort(Comparator.comparingLong(TileMessage::firstBlock)));
    return byKey.values().iterator();
  }
}
