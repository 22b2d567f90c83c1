package org.punctum.datasets.detector.array;

import java.util.Arrays;
import java.util.stream.IntStream;

/** An array of numbers in a file, of rank one or more, that is read a box at a time. */
public interface StoredArray {
  long[] shape();

  SampleType type();

  /** Returns the shape of the pieces that are decoded whole. It guides the order of reading. */
  long[] chunkShape();

  /** Reads a box that lies within the shape and is not empty. */
  void read(Box box, Window into);

  /**
   * Fails unless every file that the values lie in is there. Reading checks only those it needs.
   */
  default void requireSources() {}

  /** Returns the element at a row-major position, or NaN if it was never written. */
  default double valueAt(long position) {
    long[] shape = shape();
    int[] ones = new int[shape.length];
    Arrays.fill(ones, 1);
    double[] value = new double[1];
    read(
        new Box(Box.unravel(position, shape, shape.length), ones),
        new Window(value, 0, ones, Window.Content.MEASURED));
    return value[0];
  }

  /** Returns the same array with its axes in reverse order, as NumPy's {@code .T} does. */
  default StoredArray transposed() {
    int rank = shape().length;
    return permuted(IntStream.range(0, rank).map(axis -> rank - 1 - axis).toArray());
  }

  /** Returns the array whose axis d is this one's {@code axes[d]}. */
  default StoredArray permuted(int... axes) {
    return new PermutedArray(this, axes);
  }
}
