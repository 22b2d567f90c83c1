package org.punctum.core.measure;

import java.util.stream.IntStream;

/**
 * The angle of a complex number, to rounding. {@code Math.atan2} took a quarter of a measurement.
 */
final class Arctangent {
  private static final int STEPS = 64;
  private static final double[] TABLE =
      IntStream.rangeClosed(0, STEPS).mapToDouble(k -> Math.atan((double) k / STEPS)).toArray();

  private Arctangent() {}

  /** The number must be finite, and not zero. */
  static double of(double im, double re) {
    double x = Math.abs(re);
    double y = Math.abs(im);
    double tangent = y > x ? x / y : y / x;
    double nearest = Math.rint(tangent * STEPS);
    // The tangent of what the table's angle leaves over. It is below 1/128.
    double rest = (STEPS * tangent - nearest) / (STEPS + tangent * nearest);
    double square = rest * rest;
    double angle =
        TABLE[(int) nearest]
            + rest * (1 - square * (1.0 / 3 - square * (1.0 / 5 - square * (1.0 / 7))));
    angle = y > x ? Math.PI / 2 - angle : angle;
    return Math.copySign(re < 0 ? Math.PI - angle : angle, im);
  }
}
