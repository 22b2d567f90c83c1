package org.punctum.core.solve;

import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.BlockSolver;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.Linearisation;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.diagnostics.Diagnostics;
import org.punctum.core.fringe.CalibratedSolver;
import org.punctum.core.fringe.FrameModel;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.SolvedTile.TileTotals;
import org.punctum.core.solve.Tile.TileStatistics;

/** Solves the ensemble Ψ, in which block k is the pair (anchor, entry k). */
final class PsiSolver extends TileSolver {
  private static final long serialVersionUID = 1L;

  private @Nullable BlockSolver blockSolver;

  PsiSolver(SolverSettings settings, Geometry geometry) {
    super(settings, geometry);
  }

  /**
   * Each block's eigenvector is taken with its first component, the anchor, real and positive. That
   * gives all blocks one phase, so stitching only has to put the anchor itself among the entries.
   */
  @Override
  SolvedBlocks solveBlocks(
      Tile tile, PooledEstimate estimate, ComplexSamples entries, @Nullable Samples variance) {
    FrameModel calibration = estimate.diagnostics().fringes().calibration();
    Samples mean = settings.mean() ? tile.precision().allocate(tile.blocks()) : null;
    int lost =
        calibration == null
            ? solveByMasks(tile, estimate, entries, variance, mean)
            : solveCalibrated(tile, estimate, calibration, entries, variance, mean);
    return () -> {
      if (holdsExtraEntry(tile)) {
        insertAnchor(tile, estimate, entries, variance);
      }
      return new SolvedTile(
          firstEntry(tile), entries, variance, mean, new TileTotals(lost, ChainError.NONE));
    };
  }

  @Override
  @Nullable ChainSums sumChain(Tile tile) {
    return null;
  }

  @Override
  List<PooledEstimate> estimatesFor(
      List<TileStatistics> tiles, BlockModel model, Diagnostics diagnostics) {
    return Collections.nCopies(tiles.size(), new PooledEstimate(model, diagnostics, null));
  }

  @Override
  long blockOfExtraEntry() {
    return Math.min(settings.setup().anchor(), geometry.blocks() - 1);
  }

  /** The variance of r = √(mean Q11), or 0 if r was given. */
  static double anchorVariance(Geometry geometry, PooledEstimate estimate) {
    if (geometry.setup().referenceIntensity() != null) {
      return 0;
    }
    Diagnostics diagnostics = estimate.diagnostics();
    double ofQ11 =
        diagnostics.noise().variance(diagnostics.level())
            * estimate.model().lifting().noiseGain(Lifting.Q11);
    long pooled = Math.max(geometry.blocks() - diagnostics.damaged(), 1);
    return ofQ11 / (double) pooled / (4 * estimate.model().anchorIntensity());
  }

  private int solveByMasks(
      Tile tile,
      PooledEstimate estimate,
      ComplexSamples entries,
      @Nullable Samples variance,
      @Nullable Samples mean) {
    if (variance != null) {
      predictVariance(tile, estimate, variance);
    }
    int lost =
        blockSolver(tile)
            .solve(estimate.model(), estimate.diagnostics().level(), tile.frames(), entries);
    if (mean != null) {
      findMean(tile, estimate.model(), entries, mean);
    }
    return lost;
  }

  /**
   * Averages the values less their fringes, which do not cancel if the steps are uneven or a value
   * is lost. With fewer than three values the fringes are unknown, and the mean is NaN.
   */
  private void findMean(Tile tile, BlockModel model, ComplexSamples entries, Samples mean) {
    double[] values = new double[tile.frames().size()];
    double anchor = model.anchor();
    for (int i = 0; i < tile.blocks(); i++) {
      BlockBatch.read(tile.frames(), i, settings.saturation(), values);
      BlockMatrix fringes =
          new BlockMatrix(0, 0, anchor * entries.re().get(i), anchor * entries.im().get(i));
      double sum = 0;
      int count = 0;
      for (int m = 0; m < values.length; m++) {
        if (!Double.isNaN(values[m])) {
          sum += values[m] - model.lifting().intensity(m, fringes);
          count++;
        }
      }
      boolean solved = count == values.length || fringes.cross() > 0;
      mean.set(i, solved && count >= 3 ? sum / count : Double.NaN);
    }
  }

  private int solveCalibrated(
      Tile tile,
      PooledEstimate estimate,
      FrameModel calibration,
      ComplexSamples entries,
      @Nullable Samples variance,
      @Nullable Samples mean) {
    Diagnostics diagnostics = estimate.diagnostics();
    CalibratedSolver.Variances variances =
        variance == null
            ? null
            : new CalibratedSolver.Variances(
                variance, diagnostics.noise(), unsolvedVariance(estimate));
    return new CalibratedSolver(calibration, geometry.shape().width(), estimate.model().anchor())
        .solve(tile.firstBlock(), tile.frames(), settings.saturation(), entries, variances, mean);
  }

  /** An entry that was set to zero is wrong by all of its energy. */
  private static double unsolvedVariance(PooledEstimate estimate) {
    return estimate.diagnostics().budget().ordinary().energy();
  }

  private void predictVariance(Tile tile, PooledEstimate estimate, Samples variance) {
    NoiseModel noise = estimate.diagnostics().noise();
    Linearisation block = new Linearisation(estimate.model().linearisedFor(noise));
    double unsolved = unsolvedVariance(estimate);
    double[] values = new double[tile.frames().size()];
    for (int i = 0; i < tile.blocks(); i++) {
      BlockBatch.read(tile.frames(), i, settings.saturation(), values);
      variance.set(i, block.at(values) ? block.entryVariance().variance(noise) : unsolved);
    }
  }

  private void insertAnchor(
      Tile tile, PooledEstimate estimate, ComplexSamples entries, @Nullable Samples variance) {
    int at = (int) (geometry.setup().anchor() - tile.firstBlock());
    entries.copyTo(at, entries, at + 1, tile.blocks() - at);
    entries.set(at, estimate.model().anchor(), 0);
    if (variance != null) {
      variance.copyTo(at, variance, at + 1, tile.blocks() - at);
      variance.set(at, anchorVariance(geometry, estimate));
    }
  }

  /** With unknown phase steps, the number of frames may change from one signal to the next. */
  private BlockSolver blockSolver(Tile tile) {
    if (blockSolver == null || blockSolver.masks() != tile.frames().size()) {
      blockSolver = new BlockSolver(tile.frames().size(), settings.saturation());
    }
    return blockSolver;
  }
}
