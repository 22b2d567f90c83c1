package org.punctum.core.simulate;

import java.io.Serializable;
import org.punctum.core.contract.UsageException;

/** What a simulated detector does to the exact intensities. */
public sealed interface Noise extends Serializable {
  Noise NONE = new None();

  /** Nothing. */
  record None() implements Noise {}

  /**
   * Adds normal noise with σ = P·10^(−snr/20), where P is the mean squared modulus of the entries
   * in the blocks. At the paper's P = 1 this is its SNR = σx²/σν².
   */
  record Gaussian(double snrDecibels) implements Noise {
    public Gaussian {
      if (!(Math.abs(snrDecibels) <= 400)) {
        throw new UsageException(
            "`snr` must be between -400 and 400 decibels, not " + snrDecibels + ".");
      }
    }
  }

  /** Counts photons, of which a detector pixel receives so many in a frame on average. */
  record Poisson(double photons) implements Noise {
    public Poisson {
      if (!(photons >= 1e-12 && photons <= 1e18)) {
        throw new UsageException("`photons` must be between 1e-12 and 1e18, not " + photons + ".");
      }
    }
  }
}
