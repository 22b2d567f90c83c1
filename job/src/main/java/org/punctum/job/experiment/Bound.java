package org.punctum.job.experiment;

import java.util.function.DoubleUnaryOperator;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.forecast.EntryDistribution;
import org.punctum.core.forecast.Forecast;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.theory.StabilityBounds;

/**
 * A curve from theory. The paper's curves are its theorems at μ = 1 and γ = 1/2. It chose those
 * values to suit its simulations, so the curves are not true upper bounds.
 *
 * @param nmse the normalised error for a variance of the noise
 */
record Bound(String name, DoubleUnaryOperator nmse) {
  private static final double MU = 1;
  private static final double GAMMA = 0.5;

  /** The paper turns from one line to the other at 9.5 dB. */
  private static final double STRONG_NOISE = 1 / 9.0;

  /** About 72/SNR, and 51/√SNR for strong noise. */
  static Bound psi(String name, int length) {
    return new Bound(
        name,
        variance -> {
          double energy = noiseEnergy(length, variance);
          return (variance < STRONG_NOISE
                  ? StabilityBounds.psiWeakNoise(MU, GAMMA, energy)
                  : StabilityBounds.psiStrongNoise(length, GAMMA, Math.sqrt(energy)))
              / length;
        });
  }

  /** About 12·N/SNR. */
  static Bound phi(String name, int length) {
    return new Bound(
        name,
        variance ->
            StabilityBounds.phiWeakNoise(length, MU, GAMMA, noiseEnergy(length, variance))
                / length);
  }

  /** The least error of any unbiased estimator for Ψ with |x[0]| = 1. */
  static Bound cramerRao(String name, int length) {
    Setup setup = Setup.of(Ensemble.PSI, Optics.DIRECT);
    EntryDistribution entries = EntryDistribution.speckle(length - 1);
    return new Bound(
        name, variance -> new Forecast(setup, 1, entries, NoiseModel.gaussian(variance)).bound());
  }

  double decibelsAt(int snr) {
    return ErrorSums.decibels(nmse.applyAsDouble(Math.pow(10, -snr / 10.0)));
  }

  private static double noiseEnergy(int length, double variance) {
    return 4 * (length - 1) * variance;
  }
}
