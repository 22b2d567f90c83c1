package org.punctum.datasets.intensity;

import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.ListCursor;

/**
 * Gives in row-major order a frame that is stored column by column. A row of the wrong length gives
 * no values, since none of them has a known place.
 */
final class TransposedRow implements FrameAssembler.Source {
  private final ListCursor cursor;
  private final int height;
  private final int width;
  private @Nullable Samples stored;
  private int length;
  private int next;

  TransposedRow(ListCursor cursor, Shape shape) {
    this.cursor = cursor;
    height = Math.toIntExact(shape.height());
    width = Math.toIntExact(shape.width());
  }

  @Override
  public int read(Samples into, int at, int max) {
    if (stored == null) {
      stored = into.precision().allocate(height * width);
      boolean whole =
          cursor.read(stored, 0, stored.length()) == stored.length() && cursor.skip(1) == 0;
      length = whole ? stored.length() : 0;
    }
    int count = Math.min(max, length - next);
    for (int i = 0; i < count; i++, next++) {
      into.set(at + i, stored.get(next % width * height + next / width));
    }
    return count;
  }
}
