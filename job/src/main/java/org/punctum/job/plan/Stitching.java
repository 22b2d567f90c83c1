package org.punctum.job.plan;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.PooledEstimate;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.SolvedTile;
import org.punctum.core.solve.SolvedTile.TileTotals;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Tile;
import org.punctum.core.solve.Tile.TileStatistics;
import org.punctum.core.solve.TileSolver;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.job.catalog.SignalEntry.SignalLabel;
import org.punctum.job.gather.TileGroup;
import org.punctum.job.gather.TilePlacement;
import org.punctum.job.shuffle.Shuffle;

/**
 * The keyed reduces of the tiled plan, in which only a few numbers travel. Each tile is summarized
 * where it lies. The summaries of a signal meet in one task, which estimates the anchor (Ψ) or adds
 * up the phases (Φ). The tiles are then solved with that estimate, and their totals meet to give
 * the signal's quality.
 */
record Stitching(SolverSettings settings, int partitions) implements Serializable {

  /** Returns the solved tiles of every group, in the groups' own partitions. */
  JavaRDD<Solved> solve(JavaRDD<TileGroup> groups) {
    JavaRDD<TileMessage<PooledEstimate>> estimates =
        TileMessage.gather(groups.map(this::summarize), partitions).flatMap(this::estimate);
    return groups.zipPartitions(
        Shuffle.send(estimates, partitions, TileMessage::partition), this::solvePartition);
  }

  /** Returns each signal's quality, in order of key within a partition. */
  JavaRDD<Assessed> assess(JavaRDD<Solved> solved) {
    return TileMessage.gather(solved.map(Solved::report), partitions).map(this::assessOne);
  }

  /**
   * A group's entries, which are null if the signal is rejected, and its part of the signal's
   * quality.
   */
  @DefaultSerializer(JavaSerializer.class)
  record Solved(TileMessage<Report> report, @Nullable SignalSegment segment)
      implements Serializable {
    SignalSegment entries() {
      return Objects.requireNonNull(segment);
    }
  }

  record Assessed(TilePlacement placement, Quality quality) implements Serializable {}

  record Report(PooledEstimate estimate, TileTotals totals) implements Serializable {}

  private TileMessage<TileStatistics> summarize(TileGroup group) {
    TileMessage<TileStatistics> message =
        new TileMessage<>(group.placement(), group.firstBlock(), List.of(), null);
    try {
      return message.with(
          group.tiles().stream().map(solver(group.placement())::summarize).toList());
    } catch (Rejection rejection) {
      return message.rejected(rejection.getMessage());
    }
  }

  private Iterator<TileMessage<PooledEstimate>> estimate(
      List<TileMessage<TileStatistics>> summaries) {
    List<TileMessage<PooledEstimate>> answers = new ArrayList<>();
    try {
      List<PooledEstimate> estimates =
          solver(summaries.get(0).placement()).estimateAnchor(TileMessage.allItems(summaries));
      int next = 0;
      for (TileMessage<TileStatistics> message : summaries) {
        answers.add(
            message.with(List.copyOf(estimates.subList(next, next + message.items().size()))));
        next += message.items().size();
      }
    } catch (Rejection rejection) {
      summaries.forEach(message -> answers.add(message.rejected(rejection.getMessage())));
    }
    return answers.iterator();
  }

  private Iterator<Solved> solvePartition(
      Iterator<TileGroup> groups, Iterator<TileMessage<PooledEstimate>> messages) {
    Map<Long, TileMessage<PooledEstimate>> byKey = new HashMap<>();
    messages.forEachRemaining(message -> byKey.put(message.placement().key(), message));
    List<Solved> solved = new ArrayList<>();
    groups.forEachRemaining(
        group ->
            solved.add(solve(group, Objects.requireNonNull(byKey.get(group.placement().key())))));
    return solved.iterator();
  }

  private Solved solve(TileGroup group, TileMessage<PooledEstimate> estimates) {
    if (estimates.rejection() != null) {
      return new Solved(estimates.with(List.of()), null);
    }
    TileSolver solver = solver(group.placement());
    List<SolvedTile> tiles = new ArrayList<>();
    for (Tile tile : group.tiles()) {
      tiles.add(solver.solve(tile, estimates.items().get(tiles.size())));
    }
    TileTotals totals =
        tiles.stream().map(SolvedTile::totals).reduce(TileTotals::plus).orElseThrow();
    return new Solved(
        estimates.with(List.of(new Report(estimates.items().get(0), totals))),
        concatenate(group.placement().signal(), tiles));
  }

  private static SignalSegment concatenate(SignalLabel signal, List<SolvedTile> tiles) {
    SolvedTile first = tiles.get(0);
    int length = tiles.stream().mapToInt(tile -> tile.entries().length()).sum();
    Precision precision = first.entries().precision();
    ComplexSamples values = ComplexSamples.allocate(precision, length);
    Samples variance = first.variance() == null ? null : precision.allocate(length);
    Samples mean = first.mean() == null ? null : precision.allocate(length);
    for (SolvedTile tile : tiles) {
      int at = (int) (tile.firstEntry() - first.firstEntry());
      tile.entries().copyTo(0, values, at, tile.entries().length());
      if (variance != null && tile.variance() != null) {
        tile.variance().copyTo(0, variance, at, tile.entries().length());
      }
      if (mean != null && tile.mean() != null) {
        tile.mean().copyTo(0, mean, at, tile.entries().length());
      }
    }
    return new SignalSegment(
        signal.id(), signal.shape(), first.firstEntry(), values, variance, mean);
  }

  private Assessed assessOne(List<TileMessage<Report>> messages) {
    TilePlacement placement = messages.get(0).placement();
    try {
      List<Report> accounts = TileMessage.allItems(messages);
      TileTotals total =
          accounts.stream().map(Report::totals).reduce(TileTotals::plus).orElseThrow();
      return new Assessed(placement, solver(placement).assess(accounts.get(0).estimate(), total));
    } catch (Rejection rejection) {
      return new Assessed(placement, Quality.rejected(rejection.getMessage()));
    }
  }

  private TileSolver solver(TilePlacement placement) {
    return TileSolver.of(settings, Geometry.of(settings.setup(), placement.signal().shape()));
  }
}
