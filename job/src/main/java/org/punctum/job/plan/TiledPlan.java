package org.punctum.job.plan;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.storage.StorageLevel;
import org.punctum.core.fourier.Direction;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Optics;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Status;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.fourier.DistributedFourier;
import org.punctum.job.fourier.DistributedFourier.Slot;
import org.punctum.job.gather.TileGroup;
import org.punctum.job.gather.TilePlacement;
import org.punctum.job.plan.Stitching.Assessed;
import org.punctum.job.plan.Stitching.Solved;
import org.punctum.job.shuffle.Shuffle;
import scala.Tuple2;

/** The tiled plan, from gathered tiles to written files. No task ever holds a whole signal. */
record TiledPlan(SolverSettings settings) implements Serializable {

  /** The little that travels with each piece of a spectrum. */
  private record Tag(String id, Shape shape, double pixelVariance) implements Serializable {}

  Written execute(Engine engine, JavaRDD<TileGroup> groups, ResultOutput output) {
    Stitching stitching = new Stitching(settings, groups.getNumPartitions());
    // Read twice: for the quality, and for the pixels of the signals that are not rejected.
    JavaRDD<Solved> solved = stitching.solve(groups).persist(StorageLevel.DISK_ONLY());
    try {
      JavaRDD<Assessed> assessed = stitching.assess(solved);
      Written quality =
          output.write(
              Partitioned.of(fewer(assessed, engine)),
              (all, part) ->
                  all.forEachRemaining(one -> part.write(one.placement().signal(), one.quality())));
      JavaRDD<Assessed> kept = assessed.filter(one -> one.quality().status() != Status.REJECTED);
      JavaRDD<SignalSegment> segments =
          settings.setup().optics() == Optics.FOURIER
              ? transformed(engine, kept, solved)
              : join(kept, Assessed::placement, solved).map(pair -> pair._2().entries());
      return quality.plus(
          output.write(Partitioned.of(segments), (all, part) -> all.forEachRemaining(part::write)));
    } finally {
      solved.unpersist(false);
    }
  }

  /** Most partitions of a huge signal hold no quality row, and would each cost a task. */
  private static JavaRDD<Assessed> fewer(JavaRDD<Assessed> assessed, Engine engine) {
    return assessed.coalesce(Math.max(engine.parallelism(), assessed.getNumPartitions() / 64));
  }

  private JavaRDD<SignalSegment> transformed(
      Engine engine, JavaRDD<Assessed> kept, JavaRDD<Solved> solved) {
    DistributedFourier<Assessed> fourier =
        DistributedFourier.reserve(
            fewer(kept, engine),
            one -> one.placement().signal().shape(),
            DistributedFourier.bandPixels(engine.taskMemory()),
            engine.parallelism());
    JavaPairRDD<Slot<Tag>, ComplexSegment> spectra =
        join(fourier.slots(), slot -> slot.signal().placement(), solved)
            .mapToPair(
                pair -> {
                  SignalSegment segment = pair._2().entries();
                  double variance = pair._1().signal().quality().pixelVariance();
                  Tag tag = new Tag(segment.signalId(), segment.shape(), variance);
                  return new Tuple2<>(
                      pair._1().with(tag), new ComplexSegment(segment.offset(), segment.values()));
                });
    return fourier
        .transform(
            Direction.INVERSE,
            spectra,
            tag -> geometry(tag).positionOfEntry(),
            tag -> geometry(tag).roll())
        .map(pair -> pixels(pair._1().signal(), pair._2()));
  }

  /** Pairs each solved group with its signal's record, and drops those that have none. */
  private static <T> JavaRDD<Tuple2<T, Solved>> join(
      JavaRDD<T> signals, Function<T, TilePlacement> placementOf, JavaRDD<Solved> solved) {
    JavaRDD<Tuple2<Integer, T>> copies =
        signals.flatMap(
            signal -> {
              TilePlacement placement = placementOf.call(signal);
              return placement.groupStarts().stream()
                  .map(block -> new Tuple2<>(placement.partitionOf(block), signal))
                  .iterator();
            });
    return Shuffle.send(copies, solved.getNumPartitions(), Tuple2::_1)
        .mapToPair(copy -> new Tuple2<>(placementOf.call(copy._2()).key(), copy._2()))
        .zipPartitions(solved, TiledPlan::joinPartition);
  }

  private static <T> Iterator<Tuple2<T, Solved>> joinPartition(
      Iterator<Tuple2<Long, T>> signals, Iterator<Solved> groups) {
    Map<Long, T> byKey = new HashMap<>();
    signals.forEachRemaining(signal -> byKey.put(signal._1(), signal._2()));
    List<Tuple2<T, Solved>> pairs = new ArrayList<>();
    groups.forEachRemaining(
        group -> {
          T signal = byKey.get(group.report().placement().key());
          if (signal != null) {
            pairs.add(new Tuple2<>(signal, group));
          }
        });
    return pairs.iterator();
  }

  /** The transform spreads each entry's error evenly, so all pixels have one variance. */
  private SignalSegment pixels(Tag signal, ComplexSegment segment) {
    Samples variance = null;
    if (settings.variance()) {
      variance = segment.values().precision().allocate(segment.values().length());
      variance.fill(signal.pixelVariance());
    }
    return new SignalSegment(
        signal.id(), signal.shape(), segment.offset(), segment.values(), variance);
  }

  private Geometry geometry(Tag signal) {
    return Geometry.of(settings.setup(), signal.shape());
  }
}
