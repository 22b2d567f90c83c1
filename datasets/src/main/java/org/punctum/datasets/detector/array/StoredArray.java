package org.punctum.datasets.detector.array;

import java.util.stream.IntStream;

/** An array of numbers in a file, of rank one or more, that is read a box at a time. */
public interface StoredArray {
  long[] shape();

  SampleType type();

  /** Returns the shape of the pieces that are decoded whole. It guides the order of reading. */
  long[] chunkShape();

  /** Reads a box that lies within the shape and is not empty. */
  void read(Box box, Window into);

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
