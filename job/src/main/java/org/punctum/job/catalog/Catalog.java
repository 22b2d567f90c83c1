package org.punctum.job.catalog;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.punctum.core.optics.Setup;
import org.punctum.datasets.intensity.IntensitySchema;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Iterators;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Shared;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;
import org.punctum.job.source.FrameIndex;
import org.punctum.job.source.FrameReader;

/**
 * The signals of a source, with the addresses of their rows. Unless they are few, they stay on the
 * executors.
 *
 * @param signals in the same order whenever a partition is computed
 */
public record Catalog(Frames frames, Partitioned<SignalEntry> signals) {
  /** Finding the length of a row takes about as long as reading one value in so many. */
  private static final long VALUES_PER_COST = 1 << 8;

  /** A partition of fewer rows' keys is not worth a task. */
  private static final long FEWEST_ROWS = 1 << 14;

  /**
   * All that a task needs to read rows by address.
   *
   * @param firstMask the number that the source gives to its first mask
   */
  public record Frames(Shared<FrameIndex> shared, SharedHadoop hadoop, int firstMask)
      implements Serializable {
    public FrameIndex index() {
      return shared.get();
    }

    public FrameReader open(long budget) {
      return index().open(hadoop.get(), budget);
    }
  }

  /** Reads the keys of every row, and brings those of each signal together. */
  public static Catalog scan(Engine engine, FrameIndex index, Setup setup) {
    Shared<FrameIndex> shared = engine.share(index);
    Partitioned<SignalKeys> keys = readKeys(engine, shared);
    MaskNumbering numbering = MaskNumbering.of(keys, setup.frames());
    return new Catalog(
        new Frames(shared, engine.sharedHadoop(), numbering.first()),
        keys.map(signal -> SignalEntry.of(signal, shared.get(), numbering, setup)));
  }

  public IntensitySchema schema() {
    return frames.index().schema();
  }

  /** Returns one record for each signal. Within a partition they are in order of id. */
  private static Partitioned<SignalKeys> readKeys(Engine engine, Shared<FrameIndex> index) {
    SharedHadoop hadoop = engine.sharedHadoop();
    List<FrameIndex.RowGroup> groups = index.get().groups();
    long rows = groups.stream().mapToLong(FrameIndex.RowGroup::rows).sum();
    Partitioned<RowSpan> spans =
        Splitter.of(engine)
            .yielding(rows)
            .spreadRows(
                groups.stream()
                    .map(
                        group ->
                            group.extent(
                                group.rows() * Splitter.ROW_COST
                                    + group.values() / VALUES_PER_COST))
                    .toList());
    Partitioned<SignalKeys> partial =
        spans
            .flatMap(Catalog::pieces)
            .mapPartitions(
                task -> {
                  FrameReader reader = index.get().open(hadoop.get(), 0);
                  return Iterators.closing(
                      Iterators.flatMap(task, span -> reader.keys(span).iterator()), reader::close);
                });
    long useful =
        Math.min(spans.partitions(), Math.min(engine.parallelism(), rows / FEWEST_ROWS + 1));
    int partitions = Math.toIntExact(Math.max(useful, (rows - 1) / Partitioned.MOST_RECORDS + 1));
    return partial
        .shuffle(partitions, keys -> Math.floorMod(keys.id().hashCode(), partitions))
        .mapPartitions(Catalog::merge);
  }

  /** Cuts a span, so that the keys of one piece fit a task's memory. */
  private static Iterator<RowSpan> pieces(RowSpan span) {
    long most = Partitioned.MOST_RECORDS;
    return LongStream.iterate(span.first(), first -> first < span.end(), first -> first + most)
        .mapToObj(
            first -> new RowSpan(span.group(), first, Math.min(span.end(), first + most), true))
        .iterator();
  }

  private static Iterator<SignalKeys> merge(Iterator<SignalKeys> partial) {
    Map<String, SignalKeys> byId = new TreeMap<>();
    partial.forEachRemaining(keys -> byId.merge(keys.id(), keys, SignalKeys::merge));
    return byId.values().iterator();
  }
}
