package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How much flat frames differ from each other beyond their noise, as rms shares of their level.
 * Frames of even light hardly do, and phase-stepped ones swing with their fringes.
 *
 * @param ofAll the swing of the frames' own means
 * @param ofPattern the swing that is left once each frame is divided by its mean
 */
public record FlatSwing(double ofAll, double ofPattern) {
  static final FlatSwing NONE = new FlatSwing(0, 0);

  /** The rms of fringes with a visibility of 7 %. */
  private static final double LARGE = 0.05;

  /**
   * Noise does not reach over these lags, even behind a scintillator. Fringes show in one of them.
   */
  private static final int FIRST_LAG = 5;

  private static final int LAST_LAG = 12;

  /** Takes the same pixels of each frame. */
  static FlatSwing of(List<double[]> frames) {
    int length = frames.get(0).length;
    int[] valid =
        IntStream.range(0, length)
            .filter(i -> frames.stream().allMatch(frame -> Double.isFinite(frame[i])))
            .toArray();
    double[] levels =
        frames.stream()
            .mapToDouble(
                frame -> Arrays.stream(valid).mapToDouble(i -> frame[i]).average().orElse(0))
            .toArray();
    if (valid.length < 4 * LAST_LAG || Arrays.stream(levels).anyMatch(level -> level <= 0)) {
      return NONE;
    }
    double[][] deviations = new double[levels.length][valid.length];
    for (int i = 0; i < valid.length; i++) {
      double mean = 0;
      for (int m = 0; m < levels.length; m++) {
        deviations[m][i] = frames.get(m)[valid[i]] / levels[m];
        mean += deviations[m][i] / levels.length;
      }
      for (double[] frame : deviations) {
        frame[i] -= mean;
      }
    }
    double variance = covariance(deviations, 0);
    double pattern =
        IntStream.rangeClosed(FIRST_LAG, LAST_LAG)
            .mapToDouble(lag -> Math.abs(covariance(deviations, lag)))
            .max()
            .orElseThrow();
    double byChance = 5 * variance / Math.sqrt(valid.length);
    double level = Arrays.stream(levels).average().orElseThrow();
    double ofAll =
        Arrays.stream(levels).map(one -> Math.pow(one / level - 1, 2)).average().orElseThrow();
    return new FlatSwing(Math.sqrt(ofAll), pattern > byChance ? Math.sqrt(pattern) : 0);
  }

  /** Tells whether fringes move across the frames. */
  public boolean showsFringes() {
    return ofPattern > LARGE;
  }

  /**
   * Tells whether the frames may be stepped. Without fringes, a flickering source looks the same.
   */
  public boolean isLarge() {
    return Math.hypot(ofAll, ofPattern) > LARGE;
  }

  private static double covariance(double[][] frames, int lag) {
    double sum = 0;
    for (double[] frame : frames) {
      for (int i = lag; i < frame.length; i++) {
        sum += frame[i] * frame[i - lag];
      }
    }
    return sum / frames.length / (frames[0].length - lag);
  }
}
