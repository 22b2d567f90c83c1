package org.punctum.job.gather;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Splitter;
import org.punctum.job.shuffle.Packing;
import org.punctum.job.shuffle.Shuffle;
import org.punctum.job.source.FrameIndex;

/**
 * Reads each row group once, and shuffles its intensities into partitions of equal, bounded size.
 * The executors work out what goes where, from a prefix sum of the signals' sizes.
 */
public final class Gather {
  /** Tells a partition to expect a group of tiles, even if none of its values arrive. */
  private record Expected(TilePlacement signal, long firstBlock) implements Serializable {}

  private Gather() {}

  /**
   * Returns the tiles of the given signals, in order of key within each partition. Computing them
   * again reads the shuffle's files, and not the source.
   *
   * @param groups the row groups in which those signals have rows
   */
  public static JavaRDD<TileGroup> tiles(
      Engine engine,
      Catalog.Frames source,
      JavaRDD<SignalEntry> signals,
      BitSet groups,
      Tiling tiling) {
    Packing<SignalEntry> packing = Packing.of(signals, signal -> tiling.weight(signal.label()));
    Packing.Cuts cuts = packing.cut(tiling.capacity(), engine.parallelism());
    Splitter.Splits readers = Splitter.of(engine).onSpark().split(extents(source.index(), groups));
    JavaRDD<GatherReader.Request> requests =
        Shuffle.send(
            packing.items().flatMap(at -> requests(at.item(), place(at, tiling, cuts), readers)),
            readers.tasks(),
            request -> readers.taskOf(request.span().group(), request.span().first()));
    JavaRDD<GatherReader.Message> messages =
        Shuffle.sendBlocks(
            requests.mapPartitions(task -> GatherReader.read(task, source, tiling)),
            cuts.partitions(),
            GatherReader.Message::partition);
    JavaRDD<Expected> expected =
        Shuffle.send(
            packing.items().flatMap(at -> expected(place(at, tiling, cuts))),
            cuts.partitions(),
            group -> group.signal().partitionOf(group.firstBlock()));
    int firstMask = source.firstMask();
    return expected.zipPartitions(
        messages, (empty, values) -> assemble(empty, values, tiling, firstMask));
  }

  private static List<Splitter.Extent> extents(FrameIndex index, BitSet wanted) {
    List<Splitter.Extent> extents = new ArrayList<>();
    for (FrameIndex.RowGroup group : index.groups()) {
      extents.add(
          group.extent(
              wanted.get(extents.size()) ? group.values() + group.rows() * Splitter.ROW_COST : 0));
    }
    return extents;
  }

  private static TilePlacement place(
      Packing.Placed<SignalEntry> at, Tiling tiling, Packing.Cuts cuts) {
    return TilePlacement.of(at.item().label(), at.start(), tiling, cuts);
  }

  private static Iterator<GatherReader.Request> requests(
      SignalEntry signal, TilePlacement placement, Splitter.Splits readers) {
    return signal.spans().stream()
        .flatMap(span -> readers.cut(span).stream())
        .map(span -> new GatherReader.Request(placement, span))
        .iterator();
  }

  private static Iterator<Expected> expected(TilePlacement signal) {
    return signal.groupStarts().stream().map(block -> new Expected(signal, block)).iterator();
  }

  private static Iterator<TileGroup> assemble(
      Iterator<Expected> expected,
      Iterator<GatherReader.Message> messages,
      Tiling tiling,
      int firstMask) {
    Map<Long, TileGroup> byKey = new TreeMap<>();
    expected.forEachRemaining(
        group ->
            byKey.put(
                group.signal().key(),
                new TileGroup(group.signal(), group.firstBlock(), tiling, firstMask)));
    messages.forEachRemaining(
        message -> message.deliver(key -> Objects.requireNonNull(byKey.get(key))));
    return byKey.values().iterator();
  }
}
