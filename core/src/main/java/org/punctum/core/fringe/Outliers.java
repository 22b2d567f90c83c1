package org.punctum.core.fringe;

/** Keeps hot pixels, dust and edges from deciding a fit. */
final class Outliers {
  /** A square counts as no more than this many times the mean one. */
  static final double LIMIT = 12;

  private static final int ROUNDS = 5;

  private Outliers() {}

  /** The mean of squares that are held to that limit. */
  static double mean(double[] squares) {
    double mean = Double.POSITIVE_INFINITY;
    for (int round = 0; round < ROUNDS; round++) {
      double most = LIMIT * mean;
      double sum = 0;
      for (double square : squares) {
        sum += square < most ? square : most;
      }
      mean = sum / squares.length;
    }
    return mean;
  }
}
