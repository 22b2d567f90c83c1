package org.punctum.core.fringe;

import java.util.Arrays;
import org.punctum.core.block.NoiseModel;

/** A camera's response y = u^γ to the light u, both in units of a typical value. */
final class ResponseCurve {
  /** The knee is at this light, or at a value that is lost in the noise if that is higher. */
  private static final double LEAST_LIGHT = 0.01;

  private static final double HIGHEST_KNEE = 0.05;

  /** A double's bits without so many of the lowest index the table: 128 entries an octave. */
  private static final int DROPPED_BITS = 45;

  private static final long FIRST_INDEX = index(0x1p-16);
  private static final long LAST_INDEX = index(16);

  private final double gamma;
  private final double knee;
  private final double slopeAtKnee;
  private final NoiseModel noise;

  /** {@link Math#pow} for every value would take several times as long as the whole solution. */
  private double[] lights = new double[0];

  private double[] weights = new double[0];

  ResponseCurve(double gamma, double dark, NoiseModel noise) {
    this.noise = noise;
    this.gamma = gamma;
    knee = Math.max(Math.pow(LEAST_LIGHT, gamma), Math.min(dark, HIGHEST_KNEE));
    slopeAtKnee = gamma * Math.pow(knee, 1 - 1 / gamma);
  }

  /** Makes {@link #invert} quick. Lights are then exact to 2e-5, and weights to 1 %. */
  void tabulate() {
    lights = new double[(int) (LAST_INDEX - FIRST_INDEX) + 1];
    weights = new double[lights.length];
    for (int k = 0; k < lights.length; k++) {
      double value = Double.longBitsToDouble((FIRST_INDEX + k) << DROPPED_BITS);
      lights[k] = light(value);
      weights[k] = weight(value, lights[k]);
    }
  }

  boolean linear() {
    return gamma == 1;
  }

  /** Replaces values by their light, and writes the inverse of each light's variance. */
  void invert(double[] values, double[] weighs, int count) {
    if (linear() && noise.slope() == 0) {
      Arrays.fill(weighs, 0, count, 1 / noise.floor());
      return;
    }
    for (int i = 0; i < count; i++) {
      double value = values[i];
      long bits = Double.doubleToRawLongBits(value);
      int k = (int) ((bits >> DROPPED_BITS) - FIRST_INDEX);
      if (k >= 0 && k + 1 < lights.length) {
        double fraction = (double) (bits & ((1L << DROPPED_BITS) - 1)) / (1L << DROPPED_BITS);
        values[i] = lights[k] + fraction * (lights[k + 1] - lights[k]);
        weighs[i] = weights[k];
      } else {
        values[i] = light(value);
        weighs[i] = weight(value, values[i]);
      }
    }
  }

  /** Unless the response is linear, a negative value is noise on no light. */
  private double light(double value) {
    if (linear()) {
      return value;
    }
    return value > 0 ? Math.pow(value, 1 / gamma) : 0;
  }

  private double weight(double value, double light) {
    double slope = slope(value, light);
    return slope * slope / noise.variance(value);
  }

  double value(double light) {
    return linear() ? light : Math.pow(Math.max(light, 0), gamma);
  }

  /** dy/du, at a value and its light. It is 0 or infinite in the dark, so it stops at a knee. */
  double slope(double value, double light) {
    return value <= knee ? slopeAtKnee : gamma * value / light;
  }

  private static long index(double value) {
    return Double.doubleToRawLongBits(value) >> DROPPED_BITS;
  }
}
