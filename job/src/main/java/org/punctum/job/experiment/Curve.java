package org.punctum.job.experiment;

import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.sampling.distribution.ContinuousSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;
import org.apache.commons.rng.simple.RandomSource;
import org.punctum.core.compare.Overlap;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.simulate.Speckle;

/**
 * One simulated curve, under the paper's model: complex Gaussian entries of variance 1, and
 * Gaussian noise of variance 1/SNR on each intensity.
 *
 * <p>A signal and its noise depend only on the seed and the signal's number. So all curves and all
 * SNRs see the same ones, which makes their differences more certain than their levels.
 *
 * @param fixedAnchor whether |x[0]| is set to 1
 */
record Curve(String name, int length, boolean fixedAnchor, Method method) implements Serializable {
  /** Simulates the signals numbered from {@code first} to before {@code end}, at each SNR. */
  List<ErrorSums> simulate(long seed, long first, long end, List<Integer> snrs) {
    ErrorSums[] errors = new ErrorSums[snrs.size()];
    Arrays.fill(errors, ErrorSums.NONE);
    Method.Bench bench = method.open();
    for (long number = first; number < end; number++) {
      ComplexSamples signal =
          new Speckle(seed, number, fixedAnchor ? 0 : Speckle.NO_PIXEL)
              .segment(0, length, Precision.DOUBLE);
      ContinuousSampler gaussian = gaussian(seed, number);
      Method.Trial trial = bench.measure(signal, gaussian::sample);
      double[] draws = gaussian.samples(trial.intensities().length).toArray();
      for (int i = 0; i < errors.length; i++) {
        Method.Estimate estimate = recover(trial, draws, Math.pow(10, -snrs.get(i) / 20.0));
        Overlap overlap = Overlap.of(estimate.signal(), 0, signal, 0, length);
        errors[i] = errors[i].plus(ErrorSums.of(overlap, estimate.failed()));
      }
    }
    return List.of(errors);
  }

  private static Method.Estimate recover(Method.Trial trial, double[] draws, double noise) {
    double[] noisy = new double[draws.length];
    Arrays.setAll(noisy, l -> trial.intensities()[l] + noise * draws[l]);
    return trial.recovery().from(noisy, noise);
  }

  private static ContinuousSampler gaussian(long seed, long signal) {
    long key = RandomSource.SPLIT_MIX_64.create(seed).nextLong() + signal;
    return ZigguratSampler.NormalizedGaussian.of(RandomSource.XO_RO_SHI_RO_128_PP.create(key));
  }
}
