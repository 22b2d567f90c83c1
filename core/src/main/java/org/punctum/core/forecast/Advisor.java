package org.punctum.core.forecast;

import java.util.function.DoubleUnaryOperator;
import java.util.function.ToDoubleFunction;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.Setup;

/**
 * Shares a budget of photons between Ψ's anchor and its entries. A weak anchor leaves the phases
 * noisy, and a strong one leaves little light for the entries. The <em>balance</em> is the anchor's
 * intensity over the entries' mean.
 *
 * @param photons the mean count of a detector pixel in one frame
 * @param readNoise in photons
 */
public record Advisor(Setup setup, EntryDistribution entries, double photons, double readNoise) {
  private static final double GOLDEN_SECTION = (Math.sqrt(5) - 1) / 2;

  /** The best balance is sought within this factor of 1. */
  private static final double RANGE = 1e3;

  /** Throws a {@link UsageException} for a setup on which there is no advice. */
  public static void check(Setup setup) {
    if (setup.ensemble() == Ensemble.PHI) {
      throw new UsageException(
          "`ensemble phi` has no anchor to advise on. To learn its error, use `simulate`.");
    }
    if (setup.masks().count() == 0) {
      throw new UsageException("Advice needs the `phase-steps` in degrees, not 'auto'.");
    }
  }

  public Advisor {
    check(setup);
    if (!(photons >= 1e-12 && photons <= 1e18)) {
      throw new UsageException("`photons` must be between 1e-12 and 1e18, not " + photons + ".");
    }
    if (!(readNoise >= 0 && readNoise <= 1e18)) {
      throw new UsageException("`read-noise` must be between 0 and 1e18, not " + readNoise + ".");
    }
  }

  /** What to expect at one balance. */
  public Forecast at(double balance) {
    double mean = 0;
    for (Mask mask : setup.masks().masks()) {
      mean += mask.a0().squaredModulus() * balance + mask.a1().squaredModulus();
    }
    double entryPhotons = photons * setup.masks().count() / mean;
    return new Forecast(
        setup,
        Math.sqrt(balance * entryPhotons),
        entries.times(Math.sqrt(entryPhotons / entries.meanIntensity())),
        new NoiseModel(readNoise * readNoise, 1));
  }

  /** The balance with the least error, by golden-section search over its logarithm. */
  public double bestBalance(ToDoubleFunction<Forecast> error) {
    DoubleUnaryOperator cost = log -> error.applyAsDouble(at(Math.exp(log)));
    double low = -Math.log(RANGE);
    double high = Math.log(RANGE);
    while (high - low > 1e-3) {
      double step = GOLDEN_SECTION * (high - low);
      if (cost.applyAsDouble(high - step) < cost.applyAsDouble(low + step)) {
        high = low + step;
      } else {
        low = high - step;
      }
    }
    return Math.exp((low + high) / 2);
  }
}
