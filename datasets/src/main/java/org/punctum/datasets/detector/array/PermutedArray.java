package org.punctum.datasets.detector.array;

import java.util.Arrays;

/** A view whose axis d is the source's {@code axes[d]}. */
record PermutedArray(StoredArray source, int[] axes) implements StoredArray {
  @Override
  public long[] shape() {
    return permute(source.shape());
  }

  @Override
  public SampleType type() {
    return source.type();
  }

  @Override
  public long[] chunkShape() {
    return permute(source.chunkShape());
  }

  @Override
  public void read(Box box, Window into) {
    long[] start = new long[axes.length];
    int[] count = new int[axes.length];
    int[] strides = new int[axes.length];
    for (int axis = 0; axis < axes.length; axis++) {
      start[axes[axis]] = box.start()[axis];
      count[axes[axis]] = box.count()[axis];
      strides[axes[axis]] = into.strides()[axis];
    }
    source.read(new Box(start, count), into.at(into.offset(), strides));
  }

  @Override
  public void requireSources() {
    source.requireSources();
  }

  private long[] permute(long[] sides) {
    return Arrays.stream(axes).mapToLong(axis -> sides[axis]).toArray();
  }
}
