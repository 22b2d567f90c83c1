package org.punctum.core.solve;

import java.io.Serializable;

/**
 * Sums from which the error of a chain's phases follows.
 *
 * <p>An error n in link l moves the phase of entry k by n·([k &gt; l] − c_k), where c_k is the
 * share of the closure error taken before k. The best global phase removes the mean of that over
 * the energy, and leaves its variance: F(1 − F) − 2(F·mean c − G) + Var c, with F the share of the
 * energy up to link l and G that share's part of the mean of c.
 *
 * @param pieces the number of pieces of chain whose phases are unrelated
 * @param open the sum over links of their variance times the first two terms
 * @param variance the sum of the links' variances
 * @param closureSpread Var c
 * @param energy of the solved entries
 * @param firstAmplitude of entry 0
 */
record ChainError(
    long pieces,
    double open,
    double variance,
    double closureSpread,
    double energy,
    double firstAmplitude)
    implements Serializable {
  static final ChainError NONE = new ChainError(0, 0, 0, 0, 0, 0);

  ChainError plus(ChainError other) {
    return new ChainError(
        pieces + other.pieces,
        open + other.open,
        variance + other.variance,
        closureSpread + other.closureSpread,
        energy + other.energy,
        firstAmplitude + other.firstAmplitude);
  }

  /** The mean square error of the phases, weighted by energy, after the best global phase. */
  double phaseVariance() {
    return Math.max(open + variance * closureSpread, 0);
  }
}
