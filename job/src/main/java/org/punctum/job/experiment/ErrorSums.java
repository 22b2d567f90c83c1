package org.punctum.job.experiment;

import java.io.Serializable;
import org.apache.commons.math3.distribution.TDistribution;
import org.punctum.core.compare.Overlap;

/**
 * Sums over signals for the paper's normalised error, Σ e/Σ w, where e is a signal's squared error
 * after the best global phase and w its energy.
 *
 * @param decibels the sum of each signal's own e/w in decibels
 */
record ErrorSums(
    long signals,
    long failures,
    double error,
    double energy,
    double errorSquares,
    double energySquares,
    double products,
    double decibels,
    double decibelSquares)
    implements Serializable {
  static final ErrorSums NONE = new ErrorSums(0, 0, 0, 0, 0, 0, 0, 0, 0);

  static ErrorSums of(Overlap overlap, boolean failed) {
    double e = overlap.errorNorm() * overlap.errorNorm();
    double w = overlap.truthNorm() * overlap.truthNorm();
    double own = decibels(e / w);
    return new ErrorSums(1, failed ? 1 : 0, e, w, e * e, w * w, e * w, own, own * own);
  }

  static double decibels(double ratio) {
    return 10 * Math.log10(ratio);
  }

  ErrorSums plus(ErrorSums other) {
    return new ErrorSums(
        signals + other.signals,
        failures + other.failures,
        error + other.error,
        energy + other.energy,
        errorSquares + other.errorSquares,
        energySquares + other.energySquares,
        products + other.products,
        decibels + other.decibels,
        decibelSquares + other.decibelSquares);
  }

  double nmseDecibels() {
    return decibels(error / energy);
  }

  /**
   * Half the 95 % confidence interval in decibels, by the delta method for the logarithm of a ratio
   * of means. One signal gives NaN.
   */
  double margin() {
    if (signals < 2) {
      return Double.NaN;
    }
    double scatter =
        errorSquares / (error * error)
            - 2 * products / (error * energy)
            + energySquares / (energy * energy);
    double student = new TDistribution(null, signals - 1.0).inverseCumulativeProbability(0.975);
    return student * decibels(Math.E) * Math.sqrt(Math.max(0, scatter) * signals / (signals - 1));
  }

  /** The standard deviation of the signals' own errors in decibels. One signal gives NaN. */
  double spread() {
    return Math.sqrt(Math.max(0, decibelSquares - decibels * decibels / signals) / (signals - 1));
  }
}
