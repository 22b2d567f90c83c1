package org.punctum.core.signal;

import java.util.Arrays;

/**
 * Finds a few unusual floats among many. A test for each value would keep a loop scalar. So a
 * vectorised loop marks the unusual ones, and the JDK's vectorised comparison of arrays finds the
 * marks. An instance serves one thread.
 */
public final class FloatScan {
  private final float[] zeros;
  private final float[] marks;
  private int count;

  public FloatScan(int capacity) {
    zeros = new float[capacity];
    marks = new float[capacity];
  }

  /** Scans the start of an array, and returns the first index that is not finite, or -1. */
  public int first(float[] values, int length) {
    count = length;
    float[] into = marks;
    for (int i = 0; i < length; i++) {
      into[i] = Math.abs(values[i] * 0);
    }
    return next(0);
  }

  /** Scans marks that the caller has made, in which an ordinary value is +0. */
  public int firstNonZero(float[] made, int length) {
    count = length;
    System.arraycopy(made, 0, marks, 0, length);
    return next(0);
  }

  /** Returns the next such index of the last scan, from {@code from} on, or -1. */
  public int next(int from) {
    if (from < count && marks[from] != 0) {
      return from;
    }
    int finite = Arrays.mismatch(marks, from, count, zeros, from, count);
    return finite < 0 ? -1 : from + finite;
  }

  /** Counts the NaNs at the start of an array of either precision. */
  public int countNan(Samples values, int length) {
    int found = 0;
    if (values instanceof Samples.Floats floats) {
      for (int i = first(floats.array(), length); i >= 0; i = next(i + 1)) {
        found += Float.isNaN(floats.array()[i]) ? 1 : 0;
      }
    } else {
      for (int i = 0; i < length; i++) {
        found += Double.isNaN(values.get(i)) ? 1 : 0;
      }
    }
    return found;
  }
}
