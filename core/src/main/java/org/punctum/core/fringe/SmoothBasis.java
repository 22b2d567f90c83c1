package org.punctum.core.fringe;

import java.util.ArrayList;
import java.util.List;

/**
 * Polynomials in x and y, made orthonormal over some weighted pixels. Values are given and returned
 * multiplied by the roots of the weights, so that all sums are plain ones.
 */
final class SmoothBasis {
  private final List<double[]> basis = new ArrayList<>();

  SmoothBasis(double[] x, double[] y, double[] rootWeights, int degree) {
    double[] powerOfY = rootWeights.clone();
    for (int j = 0; j <= degree; j++) {
      double[] monomial = powerOfY.clone();
      for (int i = 0; i + j <= degree; i++) {
        extend(monomial.clone());
        multiply(monomial, x);
      }
      multiply(powerOfY, y);
    }
  }

  int size() {
    return basis.size();
  }

  /** Subtracts the smooth part, and returns the sum of the squares that are left. */
  double detrend(double[] values) {
    for (double[] function : basis) {
      double coefficient = dot(function, values);
      for (int i = 0; i < values.length; i++) {
        values[i] -= coefficient * function[i];
      }
    }
    return dot(values, values);
  }

  /** Adds a function, which is overwritten, unless the basis already spans it. */
  void extend(double[] function) {
    double before = dot(function, function);
    double left = detrend(function);
    if (left > 1e-12 * before) {
      double scale = 1 / Math.sqrt(left);
      for (int i = 0; i < function.length; i++) {
        function[i] *= scale;
      }
      basis.add(function);
    }
  }

  static double dot(double[] a, double[] b) {
    return dot(a, b, 0, a.length);
  }

  /** Four sums at once do not wait for each other. */
  static double dot(double[] a, double[] b, int from, int to) {
    double first = 0;
    double second = 0;
    double third = 0;
    double fourth = 0;
    int i = from;
    for (; i < to - 3; i += 4) {
      first += a[i] * b[i];
      second += a[i + 1] * b[i + 1];
      third += a[i + 2] * b[i + 2];
      fourth += a[i + 3] * b[i + 3];
    }
    for (; i < to; i++) {
      first += a[i] * b[i];
    }
    return (first + second) + (third + fourth);
  }

  static void multiply(double[] values, double[] factors) {
    for (int i = 0; i < values.length; i++) {
      values[i] *= factors[i];
    }
  }
}
