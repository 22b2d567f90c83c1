package org.punctum.core.diagnostics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.EntryVariance;
import org.punctum.core.block.Linearisation;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.fringe.FrameModel;
import org.punctum.core.fringe.PixelBatch;
import org.punctum.core.fringe.PixelSample;
import org.punctum.core.signal.Shape;
import org.punctum.core.statistics.SampledBlock;
import org.punctum.core.statistics.SignalStatistics;

/**
 * What the model leaves unexplained in each sampled block. The ordinary blocks come first, and then
 * the brightest.
 */
record Residuals(List<Residual> all, int ordinaryCount) {
  /** Leaves out the sampled blocks that cannot be solved. */
  static Residuals of(SignalStatistics statistics, BlockModel model) {
    Linearisation block = new Linearisation(model);
    List<Residual> all = new ArrayList<>(statistics.ordinary().size() + statistics.bright().size());
    add(statistics.ordinary(), block, all);
    int ordinaryCount = all.size();
    add(statistics.bright(), block, all);
    return new Residuals(all, ordinaryCount);
  }

  /**
   * Takes each block's misfit from a fitted model, which leaves only the noise unexplained.
   *
   * @param calibrated whether that model also gives the entries
   * @param reference the amplitude by which the entries are divided
   */
  Residuals under(FrameModel fitted, Shape shape, boolean calibrated, double reference) {
    long[] pixels = all.stream().mapToLong(residual -> residual.sample().block()).toArray();
    double[][] values = new double[fitted.frames()][];
    Arrays.setAll(values, m -> all.stream().mapToDouble(one -> one.sample().values()[m]).toArray());
    PixelBatch batch = PixelBatch.of(fitted, new PixelSample(shape, pixels, values));
    List<Residual> refitted = new ArrayList<>(all);
    for (int i = 0; i < all.size(); i++) {
      if (batch.solved(i)) {
        Residual plain = all.get(i);
        PixelBatch.Misfit misfit = batch.misfit(i, reference);
        refitted.set(
            i,
            new Residual(
                plain.sample,
                misfit.squares(),
                misfit.freedom(),
                misfit.load(),
                plain.trend,
                calibrated ? misfit.energy() : plain.energy,
                calibrated ? misfit.variance() : plain.entryVariance));
      }
    }
    return new Residuals(refitted, ordinaryCount);
  }

  List<Residual> ordinary() {
    return all.subList(0, ordinaryCount);
  }

  List<Residual> bright() {
    return all.subList(ordinaryCount, all.size());
  }

  private static void add(
      List<SampledBlock> samples, Linearisation block, List<Residual> residuals) {
    for (SampledBlock sample : samples) {
      if (block.at(sample.values())) {
        residuals.add(Residual.of(sample, block));
      }
    }
  }

  /**
   * What the model leaves unexplained in one sampled block. Under noise of variance floor +
   * slope·μ, the expected sum of squares is floor·freedom + slope·load.
   *
   * @param freedom the number of values less the number of unknowns
   * @param trend each mask's residual times its intensity, which an error of exposure would bias
   * @param energy |z|²
   */
  record Residual(
      SampledBlock sample,
      double squares,
      double freedom,
      double load,
      double[] trend,
      double energy,
      EntryVariance entryVariance) {

    static Residual of(SampledBlock sample, Linearisation block) {
      double[] left = block.residuals();
      double[] trend = new double[left.length];
      double squares = 0;
      double freedom = 0;
      double load = 0;
      for (int m = 0; m < left.length; m++) {
        double remainder = block.remainder(m, m);
        double mean = block.mean(m);
        squares += left[m] * left[m];
        freedom += remainder;
        load += mean > 0 ? remainder * mean : 0;
        trend[m] = left[m] * mean;
      }
      return new Residual(
          sample, squares, Math.rint(freedom), load, trend, block.energy(), block.entryVariance());
    }

    double expected(NoiseModel noise) {
      return noise.floor() * freedom + noise.slope() * load;
    }

    /** Whether the noise would leave such a residual in fewer than one block in a million. */
    boolean outlier(NoiseModel noise) {
      return excess(noise) > 1;
    }

    /** The sum of squares over the most that is not an outlier. */
    double excess(NoiseModel noise) {
      return freedom > 0 && squares > 0
          ? squares * freedom / ((30 + 3 * freedom) * expected(noise))
          : 0;
    }

    /** The misfit of one value, as a share of the block's mean value. */
    double relativeMisfit() {
      return Math.sqrt(squares / freedom) * trend.length / sample.brightness();
    }
  }
}
