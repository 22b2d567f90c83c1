package org.punctum.datasets.detector.array;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** Arrays of one shape, such as pages, as a single array. Only the one last read is kept open. */
public final class StackedArray implements StoredArray {
  private final long[] pageAxes;
  private final IntFunction<StoredArray> pages;
  private final StoredArray first;
  private int openNumber;
  private StoredArray open;

  /** Numbers the pages in row-major order over {@code pageAxes}. */
  public StackedArray(long[] pageAxes, IntFunction<StoredArray> pages) {
    this.pageAxes = pageAxes;
    this.pages = pages;
    this.first = pages.apply(0);
    this.open = first;
  }

  public static long[] join(long[] outer, long[] inner) {
    return LongStream.concat(Arrays.stream(outer), Arrays.stream(inner)).toArray();
  }

  @Override
  public long[] shape() {
    return join(pageAxes, first.shape());
  }

  @Override
  public SampleType type() {
    return first.type();
  }

  @Override
  public long[] chunkShape() {
    return join(Arrays.stream(pageAxes).map(side -> 1).toArray(), first.chunkShape());
  }

  @Override
  public void read(Box box, Window into) {
    int outer = pageAxes.length;
    Box inPage =
        new Box(
            Arrays.copyOfRange(box.start(), outer, box.rank()),
            Arrays.copyOfRange(box.count(), outer, box.rank()));
    int[] strides = Arrays.copyOfRange(into.strides(), outer, box.rank());
    long[] end = IntStream.range(0, outer).mapToLong(box::end).toArray();
    long[] index = box.start().clone();
    do {
      long number = 0;

      for (int axis = 0; axis < outer; axis++) {
        number = number * pageAxes[axis] + index[axis];
      }
      if (number != openNumber) {
        open = pages.apply((int) number);
        openNumber = (int) number;
      }
      open.read(inPage, into.at(into.placeOf(box, index), strides));
    } while (Box.advance(index, box.start(), end, outer));
  }
}
