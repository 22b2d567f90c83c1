package org.punctum.core.sdp;

/** Linear algebra on plain arrays. */
final class Vectors {
  private Vectors() {}

  static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }

  static double norm(double[] v) {
    return Math.sqrt(dot(v, v));
  }

  /** Adds factor·v to {@code target}. */
  static void add(double[] target, double factor, double[] v) {
    for (int i = 0; i < v.length; i++) {
      target[i] += factor * v[i];
    }
  }

  static void scale(double[] v, double factor) {
    for (int i = 0; i < v.length; i++) {
      v[i] *= factor;
    }
  }

  /** The root mean square, free of overflow and underflow. */
  static double rms(double[] v) {
    double largest = 0;
    for (double value : v) {
      largest = Math.max(largest, Math.abs(value));
    }
    if (largest == 0) {
      return 0;
    }
    double sum = 0;
    for (double value : v) {
      sum += (value / largest) * (value / largest);
    }
    return largest * Math.sqrt(sum / v.length);
  }
}
