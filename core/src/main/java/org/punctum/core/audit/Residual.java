package org.punctum.core.audit;

import org.punctum.core.block.Linearisation;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.block.Spread;

/**
 * What the model leaves unexplained in one witness. Under noise of variance floor + slope·μ, the
 * expected sum of squares is floor·freedom + slope·load.
 *
 * @param freedom the number of values less the number of unknowns
 * @param trend each mask's residual times its intensity, which an error of exposure would bias
 * @param energy |z|²
 */
record Residual(
    Witness witness,
    double squares,
    double freedom,
    double load,
    double[] trend,
    double energy,
    Spread spread) {

  static Residual of(Witness witness, Linearisation block) {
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
        witness, squares, Math.rint(freedom), load, trend, block.energy(), block.spread());
  }

  double expected(NoiseModel noise) {
    return noise.floor() * freedom + noise.slope() * load;
  }

  /** Whether this noise would leave so much less than once in a million witnesses. */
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
    return Math.sqrt(squares / freedom) * trend.length / witness.brightness();
  }
}
