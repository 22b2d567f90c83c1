package org.punctum.datasets.detector;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.punctum.core.signal.Shape;

/** A rectangle of a frame's pixels. */
public record Region(long top, long left, long height, long width) implements Serializable {
  public static Region of(Shape shape) {
    return new Region(0, 0, shape.height(), shape.width());
  }

  public Shape shape() {
    return new Shape(height, width);
  }

  public long pixels() {
    return height * width;
  }

  /**
   * Cuts the region into pieces of at most {@code maxPixels}, in row-major order. Each is some
   * whole rows of the region, or part of one row.
   */
  public List<Region> cut(int maxPixels) {
    List<Region> pieces = new ArrayList<>();
    long rows = Math.max(1, maxPixels / width);
    for (long row = 0; row < height; row += rows) {
      for (long column = 0; column < width; column += maxPixels) {
        long pieceHeight = Math.min(rows, height - row);
        long pieceWidth = Math.min(maxPixels, width - column);
        pieces.add(new Region(top + row, left + column, pieceHeight, pieceWidth));
      }
    }
    return pieces;
  }

  /** Returns the row-major place, within this region, of a piece's first pixel. */
  public long offsetOf(Region piece) {
    return (piece.top - top) * width + piece.left - left;
  }
}
