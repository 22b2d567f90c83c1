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
import org.punctum.datasets.table.SignalRun;
import org.punctum.job.catalog.SignalEntry.SignalLabel;
import org.punctum.job.gather.TileGroup;
import org.punctum.job.gather.TilePlacement;
import org.punctum.udfs.routing.Routing;

/**
 * The keyed reduces of the tiled plan. Tiles are surveyed where they lie; the surveys of a signal
 * meet in one task, which pools the anchor (Ψ) or accumulates the phases (Φ); the tiles are solved
 * with the answer; and their tallies meet for the signal's quality. Only a few numbers travel.
 */
record Stitching(SolverSettings settings, int partitions) implements Serializable {

  /** Returns every stretch's tiles solved, in the stretches' own partitions. */
  JavaRDD<Solved> solve(JavaRDD<TileGroup> stretches) {
    JavaRDD<TileMessage<PooledEstimate>> stitches =
        TileMessage.meet(stretches.map(this::survey), partitions).flatMap(this::stitch);
    return stretches.zipPartitions(
        Routing.send(stitches, partitions, TileMessage::partition), this::solvePartition);
  }

  /** Returns one verdict for each signal, in order of key within a partition. */
  JavaRDD<Verdict> assess(JavaRDD<Solved> solved) {
    return TileMessage.meet(solved.map(Solved::account), partitions).map(this::verdict);
  }

  /** A stretch's entries, which are null if the signal is rejected, and the account of them. */
  @DefaultSerializer(JavaSerializer.class)
  record Solved(TileMessage<Account> account, @Nullable SignalRun run) implements Serializable {
    SignalRun entries() {
      return Objects.requireNonNull(run);
    }
  }

  record Verdict(TilePlacement placement, Quality quality) implements Serializable {}

  record Account(PooledEstimate stitch, TileTotals tally) implements Serializable {}

  private TileMessage<TileStatistics> survey(TileGroup stretch) {
    TileMessage<TileStatistics> note =
        new TileMessage<>(stretch.placement(), stretch.firstBlock(), List.of(), null);
    try {
      return note.with(
          stretch.tiles().stream().map(solver(stretch.placement())::summarize).toList());
    } catch (Rejection rejection) {
      return note.rejected(rejection.getMessage());
    }
  }

  private Iterator<TileMessage<PooledEstimate>> stitch(List<TileMessage<TileStatistics>> surveys) {
    List<TileMessage<PooledEstimate>> answers = new ArrayList<>();
    try {
      List<PooledEstimate> stitches =
          solver(surveys.get(0).placement()).estimateAnchor(TileMessage.allItems(surveys));
      int next = 0;
      for (TileMessage<TileStatistics> note : surveys) {
        answers.add(note.with(List.copyOf(stitches.subList(next, next + note.items().size()))));
        next += note.items().size();
      }
    } catch (Rejection rejection) {
      surveys.forEach(note -> answers.add(note.rejected(rejection.getMessage())));
    }
    return answers.iterator();
  }

  private Iterator<Solved> solvePartition(
      Iterator<TileGroup> stretches, Iterator<TileMessage<PooledEstimate>> notes) {
    Map<Long, TileMessage<PooledEstimate>> byKey = new HashMap<>();
    notes.forEachRemaining(note -> byKey.put(note.placement().key(), note));
    List<Solved> solved = new ArrayList<>();
    stretches.forEachRemaining(
        stretch ->
            solved.add(
                solve(stretch, Objects.requireNonNull(byKey.get(stretch.placement().key())))));
    return solved.iterator();
  }

  private Solved solve(TileGroup stretch, TileMessage<PooledEstimate> stitches) {
    if (stitches.rejection() != null) {
      return new Solved(stitches.with(List.of()), null);
    }
    TileSolver solver = solver(stretch.placement());
    List<SolvedTile> tiles = new ArrayList<>();
    for (Tile tile : stretch.tiles()) {
      tiles.add(solver.solve(tile, stitches.items().get(tiles.size())));
    }
    TileTotals tally =
        tiles.stream().map(SolvedTile::totals).reduce(TileTotals::plus).orElseThrow();
    return new Solved(
        stitches.with(List.of(new Account(stitches.items().get(0), tally))),
        concatenate(stretch.placement().signal(), tiles));
  }

  private static SignalRun concatenate(SignalLabel signal, List<SolvedTile> tiles) {
    SolvedTile first = tiles.get(0);
    int length = tiles.stream().mapToInt(tile -> tile.entries().length()).sum();
    Precision precision = first.entries().precision();
    ComplexSamples values = ComplexSamples.allocate(precision, length);
    Samples variance = first.variance() == null ? null : precision.allocate(length);
    for (SolvedTile tile : tiles) {
      int at = (int) (tile.firstEntry() - first.firstEntry());
      tile.entries().copyTo(0, values, at, tile.entries().length());
      if (variance != null && tile.variance() != null) {
        tile.variance().copyTo(0, variance, at, tile.entries().length());
      }
    }
    return new SignalRun(signal.id(), signal.shape(), first.firstEntry(), values, variance);
  }

  private Verdict verdict(List<TileMessage<Account>> notes) {
    TilePlacement placement = notes.get(0).placement();
    try {
      List<Account> accounts = TileMessage.allItems(notes);
      TileTotals total =
          accounts.stream().map(Account::tally).reduce(TileTotals::plus).orElseThrow();
      return new Verdict(placement, solver(placement).assess(accounts.get(0).stitch(), total));
    } catch (Rejection rejection) {
      return new Verdict(placement, Quality.rejected(rejection.getMessage()));
    }
  }

  private TileSolver solver(TilePlacement placement) {
    return TileSolver.of(settings, Geometry.of(settings.setup(), placement.signal().shape()));
  }
}
