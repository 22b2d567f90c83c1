package org.punctum.core.fringe;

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

  /** {@link Math#pow} for every value would take several times as long as the whole solution. */
  private double[] table = new double[0];

  ResponseCurve(double gamma, double dark) {
    this.gamma = gamma;
    knee = Math.max(Math.pow(LEAST_LIGHT, gamma), Math.min(dark, HIGHEST_KNEE));
    slopeAtKnee = gamma * Math.pow(knee, 1 - 1 / gamma);
  }

  /** Makes {@link #light} quick, and exact to 2e-5 only. */
  void tabulate() {
    table = new double[(int) (LAST_INDEX - FIRST_INDEX) + 1];
    for (int k = 0; k < table.length; k++) {
      table[k] = Math.pow(Double.longBitsToDouble((FIRST_INDEX + k) << DROPPED_BITS), 1 / gamma);
    }
  }

  boolean linear() {
    return gamma == 1;
  }

  /** Unless the response is linear, a negative value is noise on no light. */
  double light(double value) {
    if (linear() || value <= 0) {
      return linear() ? value : 0;
    }
    long bits = Double.doubleToRawLongBits(value);
    int k = (int) ((bits >> DROPPED_BITS) - FIRST_INDEX);
    if (k < 0 || k + 1 >= table.length) {
      return Math.pow(value, 1 / gamma);
    }
    double fraction = (double) (bits & ((1L << DROPPED_BITS) - 1)) / (1L << DROPPED_BITS);
    return table[k] + fraction * (table[k + 1] - table[k]);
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
