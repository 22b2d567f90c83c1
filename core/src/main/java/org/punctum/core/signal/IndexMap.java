package org.punctum.core.signal;

import java.io.Serializable;

/**
 * A one-to-one map of row-major indices. It also says how many consecutive indices move together,
 * so that they can be copied in bulk.
 */
public interface IndexMap extends Serializable {
  long apply(long index);

  /** Returns n ≥ 1 such that {@code apply(index + i) == apply(index) + i} for all i below n. */
  long runLength(long index);

  /** Copies every value of one array to its new index in another. */
  default void copy(Samples source, Samples target) {
    for (int from = 0, run; from < source.length(); from += run) {
      run = (int) Math.min(runLength(from), source.length() - from);
      source.copyTo(from, target, (int) apply(from), run);
    }
  }

  static IndexMap identity() {
    return new Identity();
  }

  /** Moves pixel (i, j) to (i + down, j + right), cyclically, as NumPy's {@code roll} does. */
  static IndexMap roll(Shape shape, long down, long right) {
    long rows = Math.floorMod(down, shape.height());
    long columns = Math.floorMod(right, shape.width());
    return rows == 0 && columns == 0 ? identity() : new Roll(shape, rows, columns);
  }

  /** The map that moves nothing. */
  record Identity() implements IndexMap {
    @Override
    public long apply(long index) {
      return index;
    }

    @Override
    public long runLength(long index) {
      return Long.MAX_VALUE;
    }
  }

  /** A cyclic shift, by amounts that lie within the shape. */
  record Roll(Shape shape, long down, long right) implements IndexMap {
    @Override
    public long apply(long index) {
      long width = shape.width();
      return (index / width + down) % shape.height() * width + (index % width + right) % width;
    }

    @Override
    public long runLength(long index) {
      long column = index % shape.width();
      return shape.width() - Math.max(column, (column + right) % shape.width());
    }
  }
}
