package org.punctum.core.measure;

import java.util.stream.IntStream;

/** The mean of exp(iφ) over many angles. A table serves in place of two calls for each. */
final class CircularMean {
  private static final int STEPS = 1 << 10;
  private static final double STEP = 2 * Math.PI / STEPS;
  private static final double[] COS =
      IntStream.range(0, STEPS).mapToDouble(k -> Math.cos(k * STEP)).toArray();

  private double re;
  private double im;
  private long count;

  static CircularMean of(double[] angles) {
    CircularMean mean = new CircularMean();
    for (double angle : angles) {
      mean.add(angle);
    }
    return mean;
  }

  /** Passes over NaN. The rest beyond the table's angle is taken to second order, or to 5e-9. */
  void add(double angle) {
    if (!Double.isNaN(angle)) {
      double nearest = Math.rint(angle * (1 / STEP));
      double rest = angle - nearest * STEP;
      double cos = COS[(int) (long) nearest & (STEPS - 1)];
      double sin = COS[(int) ((long) nearest - STEPS / 4) & (STEPS - 1)];
      double along = 1 - 0.5 * rest * rest;
      re += cos * along - sin * rest;
      im += sin * along + cos * rest;
      count++;
    }
  }

  /** Returns 1 if all the angles agree, and NaN if there are none. */
  double length() {
    return Math.hypot(re, im) / (double) count;
  }

  double angle() {
    return Math.atan2(im, re);
  }
}
