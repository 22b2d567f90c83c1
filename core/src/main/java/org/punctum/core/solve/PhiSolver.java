package org.punctum.core.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockModel;
import org.punctum.core.contract.Rejection;
import org.punctum.core.diagnostics.Diagnostics;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.Tile.TileStatistics;

/**
 * Solves the ensemble Φ, in which block k is the pair (entry k, entry k + 1). The blocks are the
 * links of a chain, and an entry's phase is the sum of the phase differences of all links before
 * it.
 *
 * <p>With Fourier optics the chain closes into a ring, whose differences should add up to zero.
 * What they do add up to is the closure error. The likelihood is greatest if that error is
 * subtracted from the links in proportion to their variances. The algebraic estimator follows the
 * paper, and leaves out the last link instead. Under both, a broken link takes the whole error, so
 * a ring survives one break.
 */
final class PhiSolver extends TileSolver {
  private static final long serialVersionUID = 1L;

  private final ChainLinks links;

  PhiSolver(SolverSettings settings, Geometry geometry) {
    super(settings, geometry);
    links =
        new ChainLinks(
            Objects.requireNonNull(knownMasks),
            settings.saturation(),
            geometry.blocks() - 1,
            settings.assumedNoise(0));
  }

  /**
   * Each batch of links is solved just before the running sum of phases reaches it, so that none is
   * stored.
   */
  @Override
  SolvedBlocks solveBlocks(
      Tile tile, PooledEstimate estimate, ComplexSamples entries, @Nullable Samples variance) {
    return () -> {
      ChainIntegrator chain = new ChainIntegrator(estimate, geometry.spectral(), entries, variance);
      forEachBatch(tile, chain::add);
      if (holdsExtraEntry(tile)) {
        chain.addLastEntry();
      }
      return new SolvedTile(firstEntry(tile), entries, variance, null, chain.totals());
    };
  }

  @Override
  ChainSums sumChain(Tile tile) {
    ChainSums sums = new ChainSums();
    forEachBatch(tile, sums::add);
    return sums;
  }

  /** A prefix sum over the tiles tells each one the phase at which it starts. */
  @Override
  List<PooledEstimate> estimatesFor(
      List<TileStatistics> tiles, BlockModel model, Diagnostics diagnostics) {
    List<ChainSums> prefixes = new ArrayList<>();
    ChainSums sum = new ChainSums();
    for (TileStatistics tile : tiles) {
      prefixes.add(sum);
      sum = sum.then(Objects.requireNonNull(tile.chain()));
    }
    ChainSums whole = sum;
    if (whole.energy == 0 && whole.last.q().lost()) {
      throw new Rejection(
          "no block has enough values left to be solved; phi needs four in each, so supply the"
              + " lost frame");
    }
    return prefixes.stream()
        .map(
            before -> new PooledEstimate(model, diagnostics, new ChainSums.Position(before, whole)))
        .toList();
  }

  @Override
  long blockOfExtraEntry() {
    return geometry.blocks() - 1;
  }

  private void forEachBatch(Tile tile, Consumer<ChainLinks> action) {
    for (int from = 0; from < tile.blocks(); from += links.size()) {
      links.solve(tile, from);
      action.accept(links);
    }
  }
}
