package org.punctum.datasets.detector.array;

import org.punctum.core.signal.Samples;

/**
 * Where a {@link Box} of values goes: its element (i, j, ..) to {@code values[offset + i *
 * strides[0] + j * strides[1] + ..]}.
 */
public record Window(
    Samples values, int offset, int[] strides, Content content, ValueFilter filter) {
  /** A window that keeps every value. */
  public Window(double[] values, int offset, int[] strides, Content content) {
    this(Samples.of(values), offset, strides, content, ValueFilter.none());
  }

  /** Which number is read of each element. */
  public enum Content {
    /** The real part. Where nothing was ever written, NaN. */
    MEASURED,
    /** The real part. Where nothing was ever written, the file's fill value. */
    STORED,
    /** The imaginary part, which is zero for a real array. */
    IMAGINARY
  }

  /** Returns a window on the same values with another origin and other strides. */
  public Window at(int newOffset, int[] newStrides) {
    return new Window(values, newOffset, newStrides, content, filter);
  }

  /** Returns where the element of the box at this index of the array goes. */
  public int placeOf(Box box, long[] index) {
    long place = offset;
    for (int axis = 0; axis < index.length; axis++) {
      place += (index[axis] - box.start()[axis]) * strides[axis];
    }
    return (int) place;
  }

  /** Returns what stands for an element that was never written. */
  public double unwritten(double fillValue) {
    return switch (content) {
      case MEASURED -> Double.NaN;
      case STORED -> fillValue;
      case IMAGINARY -> 0;
    };
  }

  /** Sets {@code count} values along the last axis. */
  public void fillRow(int at, int count, double value) {
    int step = strides[strides.length - 1];
    for (int i = 0; i < count; i++) {
      values.set(at + i * step, value);
    }
  }
}
