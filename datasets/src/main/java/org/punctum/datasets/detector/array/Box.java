package org.punctum.datasets.detector.array;

import java.util.Arrays;
import java.util.stream.Collectors;

/** A rectangular part of an array: {@code count[d]} indices from {@code start[d]} on each axis. */
public record Box(long[] start, int[] count) {
  public int rank() {
    return start.length;
  }

  public long end(int axis) {
    return start[axis] + count[axis];
  }

  /**
   * Steps {@code index} to its row-major successor over the first {@code axes} axes, within {@code
   * from} (included) and {@code to} (excluded). Returns false once it has wrapped around.
   */
  public static boolean advance(long[] index, long[] from, long[] to, int axes) {
    for (int axis = axes - 1; axis >= 0; axis--) {
      if (++index[axis] < to[axis]) {
        return true;
      }
      index[axis] = from[axis];
    }
    return false;
  }

  /**
   * Returns the index whose first {@code axes} axes count to a row-major position. The rest is 0.
   */
  public static long[] unravel(long position, long[] shape, int axes) {
    long[] index = new long[shape.length];
    long rest = position;
    for (int axis = axes - 1; axis >= 0; axis--) {
      index[axis] = rest % shape[axis];
      rest /= shape[axis];
    }
    return index;
  }

  /** Returns the product of the sides. */
  public static long volume(long[] shape) {
    return Arrays.stream(shape).reduce(1, Math::multiplyExact);
  }

  public static long ceilDiv(long dividend, long divisor) {
    return -Math.floorDiv(-dividend, divisor);
  }

  /** Returns a shape as messages show it, such as {@code 12x45x62}. */
  public static String show(long[] shape) {
    return shape.length == 0
        ? "scalar"
        : Arrays.stream(shape).mapToObj(Long::toString).collect(Collectors.joining("x"));
  }
}
