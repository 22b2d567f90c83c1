package org.punctum.core.measure;

import java.util.Arrays;

/**
 * What sums up a map, in radians. A figure that needs an unknown variance is NaN.
 *
 * @param rms about the map's mean
 * @param rmsSigma the standard deviation of {@code rms} from the pixels' noise
 * @param noise the rms of that noise, which is part of {@code rms}
 * @param robustPv the peak to valley without the highest and the lowest 0.5 % of the pixels
 * @param strehl |mean of exp(iφ)|², the peak of an evenly lit pupil's focus over a perfect one's
 */
public record SurfaceFigures(
    int pixels,
    double rms,
    double rmsSigma,
    double noise,
    double pv,
    double robustPv,
    double strehl) {

  private static final int OUTLIER_RARITY = 200;

  /** Normal values are beyond this many deviations six times as often as outliers are dropped. */
  private static final double TAIL = 1.85;

  public static SurfaceFigures of(PhaseMap map) {
    double[] radians = map.radians();
    double[] variance = map.variance();
    int pixels = map.pixels();
    double mean = map.mean();
    double squares = 0;
    double noise = 0;
    double crossed = 0;
    double noiseSquared = 0;
    for (int i = 0; i < radians.length; i++) {
      if (!Double.isNaN(radians[i])) {
        double square = (radians[i] - mean) * (radians[i] - mean);
        squares += square;
        noise += variance[i];
        crossed += square * variance[i];
        noiseSquared += variance[i] * variance[i];
      }
    }
    double rms = Math.sqrt(squares / pixels);
    // Σφ² has the variance 4Σt²v + 2Σv² for the true map t, and Σφ²v exceeds Σt²v by Σv².
    double ofSquares = Math.sqrt(4 * Math.max(0, crossed - noiseSquared) + 2 * noiseSquared);
    int dropped = pixels / OUTLIER_RARITY;
    double[] high = highest(radians, 1, mean, rms, dropped + 1);
    double[] low = highest(radians, -1, mean, rms, dropped + 1);
    return new SurfaceFigures(
        pixels,
        rms,
        rms > 0 ? ofSquares / pixels / (2 * rms) : Math.sqrt(noise) / pixels,
        Math.sqrt(noise / pixels),
        high[dropped] + low[dropped],
        high[0] + low[0],
        Math.pow(CircularMean.of(radians).length(), 2));
  }

  /** Returns the largest values of sign·φ in rising order. It sorts little more than those. */
  private static double[] highest(double[] radians, int sign, double mean, double rms, int count) {
    double[] tail = new double[radians.length];
    int found = 0;
    for (double deviations = TAIL; found < count; deviations -= 0.5) {
      double limit = deviations > -1 ? sign * mean + deviations * rms : Double.NEGATIVE_INFINITY;
      found = 0;
      for (double value : radians) {
        if (sign * value >= limit) {
          tail[found++] = sign * value;
        }
      }
    }
    Arrays.sort(tail, 0, found);
    return Arrays.copyOfRange(tail, found - count, found);
  }
}
