package org.punctum.core.solve;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.anchor.PooledAnchor;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.Lifting;
import org.punctum.core.calibrate.FrameMoments;
import org.punctum.core.calibrate.PhaseSteps;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.diagnostics.Diagnostics;
import org.punctum.core.diagnostics.FringeCheck;
import org.punctum.core.fringe.PixelSample;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.SolvedTile.TileTotals;
import org.punctum.core.solve.Tile.TileStatistics;
import org.punctum.core.statistics.BlockSampler;
import org.punctum.core.statistics.BlockStatistics;
import org.punctum.core.statistics.SignalStatistics;

/**
 * The steps of {@link SignalSolver#solve}, for a signal that is cut into tiles. Only the anchor
 * needs the whole signal, so a caller proceeds as follows:
 *
 * <ol>
 *   <li>{@link #summarize} each tile, wherever it lies;
 *   <li>{@link #estimateAnchor(List)} from all the summaries, in one place;
 *   <li>{@link #solve} each tile with its estimate;
 *   <li>{@link #assess} the sum of the tiles' totals.
 * </ol>
 *
 * <p>Tiles of any size give the same result, to rounding. An instance holds scratch arrays, and
 * serves one thread.
 */
public abstract sealed class TileSolver implements Serializable permits PsiSolver, PhiSolver {
  private static final long serialVersionUID = 1L;

  /** Enough for a fit of fringes in a pupil that is a fiftieth of the image. */
  private static final int SAMPLED_PIXELS = 8192;

  final SolverSettings settings;
  final Geometry geometry;
  private final BlockSampler sampler;

  /** Null if the phase steps are estimated for each signal. */
  final @Nullable Lifting knownMasks;

  /** A tile's blocks, each known up to a phase of its own. */
  interface SolvedBlocks {
    /** Gives all blocks the phase of the whole signal, and returns the entries. */
    SolvedTile stitchPhases();
  }

  TileSolver(SolverSettings settings, Geometry geometry) {
    this.settings = settings;
    this.geometry = geometry;
    sampler = new BlockSampler(geometry);
    MaskSet masks = settings.setup().masks();
    knownMasks = masks.kind() == MaskSet.Kind.UNKNOWN_STEPS ? null : new Lifting(masks);
  }

  public static TileSolver of(SolverSettings settings, Geometry geometry) {
    String whole = settings.needsWholeSignals();
    if (whole != null) {
      throw new UsageException(whole + " takes each signal whole, and cannot solve tiles.");
    }
    return forEnsemble(settings, geometry);
  }

  /**
   * With {@link Estimator#SDP}, this gives the maximum-likelihood solution that measures the noise.
   */
  static TileSolver forEnsemble(SolverSettings settings, Geometry geometry) {
    return switch (settings.setup().ensemble()) {
      case PSI -> new PsiSolver(settings, geometry);
      case PHI -> new PhiSolver(settings, geometry);
    };
  }

  public final TileStatistics summarize(Tile tile) {
    if (knownMasks != null && tile.frames().size() != knownMasks.count()) {
      throw new Rejection(
          "there are " + tile.frames().size() + " frames for " + knownMasks.count() + " masks");
    }
    return new TileStatistics(
        tile.firstBlock(),
        BlockStatistics.of(sampler, tile.firstBlock(), tile.frames(), settings.saturation()),
        knownMasks == null ? FrameMoments.of(tile.frames(), settings.saturation()) : null,
        samplePixels(tile),
        sumChain(tile));
  }

  /**
   * Pools the statistics of all a signal's tiles, given in order. Returns an estimate for each
   * tile, or throws a {@link Rejection} for the whole signal.
   */
  public final List<PooledEstimate> estimateAnchor(List<TileStatistics> tiles) {
    requireWholeSignal(tiles);
    Lifting masks = knownMasks != null ? knownMasks : estimatePhaseSteps(tiles);
    FringeCheck check = null;
    if (settings.setup().fringes()) {
      PixelSample pixels = PixelSample.join(tiles.stream().map(TileStatistics::pixels).toList());
      check = new FringeCheck(pixels, masks.masks(), knownMasks == null, settings.selfCalibrate());
      masks = check.steps().equals(masks.masks()) ? masks : new Lifting(check.steps());
    }
    SignalStatistics statistics =
        SignalStatistics.pool(sampler, tiles.stream().map(TileStatistics::blocks).toList(), masks);
    BlockModel model =
        PooledAnchor.blockModel(statistics, settings.assumedNoise(statistics.level()));
    if (check != null) {
      model = check.withLinearReference(model);
    }
    return estimatesFor(tiles, model, Diagnostics.of(statistics, model, check));
  }

  /** Estimates the anchor of a signal that is a single tile. */
  final PooledEstimate estimateAnchor(Tile whole) {
    return estimateAnchor(List.of(summarize(whole))).get(0);
  }

  /** Solves a tile's blocks and stitches their phases, into new arrays. */
  public final SolvedTile solve(Tile tile, PooledEstimate estimate) {
    int count = tile.blocks() + (holdsExtraEntry(tile) ? 1 : 0);
    ComplexSamples entries = ComplexSamples.allocate(tile.precision(), count);
    Samples variance =
        settings.variance() && !geometry.spectral() ? tile.precision().allocate(count) : null;
    return solveBlocks(tile, estimate, entries, variance).stitchPhases();
  }

  /** Judges a signal, from the estimate of any of its tiles and the sum of all their totals. */
  public final Quality assess(PooledEstimate any, TileTotals totals) {
    return new Assessment(geometry, any, totals).quality();
  }

  /**
   * Solves each block by itself. The entries, and their variance if wanted, will go to the given
   * arrays.
   */
  abstract SolvedBlocks solveBlocks(
      Tile tile, PooledEstimate estimate, ComplexSamples entries, @Nullable Samples variance);

  /** Returns what Φ's later tiles need to know of this one, and null for Ψ. */
  abstract @Nullable ChainSums sumChain(Tile tile);

  abstract List<PooledEstimate> estimatesFor(
      List<TileStatistics> tiles, BlockModel model, Diagnostics diagnostics);

  /** Direct optics has one entry more than it has blocks. It goes with the tile of this block. */
  abstract long blockOfExtraEntry();

  final boolean holdsExtraEntry(Tile tile) {
    long index = blockOfExtraEntry() - tile.firstBlock();
    return hasExtraEntry() && index >= 0 && index < tile.blocks();
  }

  final long firstEntry(Tile tile) {
    return tile.firstBlock() + (hasExtraEntry() && tile.firstBlock() > blockOfExtraEntry() ? 1 : 0);
  }

  private boolean hasExtraEntry() {
    return geometry.blocks() < geometry.shape().pixels();
  }

  private @Nullable PixelSample samplePixels(Tile tile) {
    if (!settings.setup().fringes()) {
      return null;
    }
    int size = settings.selfCalibrate() ? 2 * SAMPLED_PIXELS : SAMPLED_PIXELS;
    return PixelSample.of(
        geometry.shape(), size, tile.firstBlock(), tile.frames(), settings.saturation());
  }

  private static Lifting estimatePhaseSteps(List<TileStatistics> tiles) {
    FrameMoments moments =
        tiles.stream().map(TileStatistics::moments).reduce(FrameMoments::plus).orElseThrow();
    return new Lifting(PhaseSteps.estimate(moments));
  }

  private void requireWholeSignal(List<TileStatistics> tiles) {
    long next = 0;
    for (TileStatistics tile : tiles) {
      if (tile.firstBlock() != next) {
        throw new IllegalArgumentException("no tile starts at block " + next);
      }
      next += tile.blocks().count();
    }
    if (next != geometry.blocks()) {
      throw new IllegalArgumentException(
          "the tiles have " + next + " of " + geometry.blocks() + " blocks");
    }
  }

  /** Sends the settings in place of the scratch arrays. */
  final Object writeReplace() {
    return new Serialized(settings, geometry);
  }

  private record Serialized(SolverSettings settings, Geometry geometry) implements Serializable {
    private Object readResolve() {
      return of(settings, geometry);
    }
  }
}
