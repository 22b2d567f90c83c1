package org.punctum.testkit;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.function.IntToDoubleFunction;

/**
 * The DFT by its defining sum, to test the fast ones against. A complex array is a pair of arrays:
 * the real parts and the imaginary parts, row-major.
 */
public final class DirectDft {
  private DirectDft() {}

  public static double[][] of(boolean forward, int height, int width, double[][] values) {
    return along(forward, height, width, along(forward, width, 1, values));
  }

  private static double[][] along(boolean forward, int length, int stride, double[][] values) {
    double[] cos = new double[length];
    double[] sin = new double[length];
    for (int n = 0; n < length; n++) {
      cos[n] = Math.cos(2 * Math.PI * n / length) / (forward ? 1 : length);
      sin[n] = Math.sin(2 * Math.PI * n / length) / (forward ? -1 : length);
    }
    double[][] result = new double[2][values[0].length];
    for (int index = 0; index < values[0].length; index++) {
      int k = index / stride % length;
      for (int n = 0; n < length; n++) {
        int from = index + (n - k) * stride;
        int turn = k * n % length;
        result[0][index] += values[0][from] * cos[turn] - values[1][from] * sin[turn];
        result[1][index] += values[0][from] * sin[turn] + values[1][from] * cos[turn];
      }
    }
    return result;
  }

  /** Returns seeded values within ±scale, which floats hold exactly if {@code floats} is set. */
  public static double[][] random(int height, int width, double scale, boolean floats) {
    SplittableRandom random = new SplittableRandom(height * 7919L + width);
    double[][] values = new double[2][];
    Arrays.setAll(
        values,
        part ->
            random
                .doubles((long) height * width, -1, 1)
                .map(value -> floats ? (float) (scale * value) : scale * value)
                .toArray());
    return values;
  }

  /** Returns ‖actual − expected‖ / ‖expected‖, with no freedom of phase. */
  public static double relativeError(
      IntToDoubleFunction re, IntToDoubleFunction im, double[][] expected) {
    double error = 0;
    double energy = 0;
    for (int i = 0; i < expected[0].length; i++) {
      error +=
          Math.pow(re.applyAsDouble(i) - expected[0][i], 2)
              + Math.pow(im.applyAsDouble(i) - expected[1][i], 2);
      energy += expected[0][i] * expected[0][i] + expected[1][i] * expected[1][i];
    }
    return Math.sqrt(error / energy);
  }

  public static double tolerance(boolean floats) {
    return floats ? 5e-7 : 1e-13;
  }
}
