package org.punctum.core.optics;

import java.math.BigInteger;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * The order in which Φ visits the pixels of a spectrum: step t is at (down + t, right + t),
 * cyclically. With coprime sides it visits every pixel once, and the Chinese remainder theorem
 * inverts it.
 */
record DiagonalOrder(Shape shape, long down, long right) implements IndexMap {
  @Override
  public long apply(long step) {
    return (step + down) % shape.height() * shape.width() + (step + right) % shape.width();
  }

  @Override
  public long runLength(long step) {
    return 1;
  }

  @Override
  public void copy(Samples source, Samples target) {
    copy(source, target, true);
  }

  /**
   * Follows the diagonal with counters, which is many times quicker than a division for each pixel.
   */
  private void copy(Samples source, Samples target, boolean fromSteps) {
    int height = (int) shape.height();
    int width = (int) shape.width();
    int row = (int) (down % height);
    int column = (int) (right % width);
    for (int step = 0; step < source.length(); step++) {
      int pixel = row * width + column;
      target.set(fromSteps ? pixel : step, source.get(fromSteps ? step : pixel));
      row = row + 1 == height ? 0 : row + 1;
      column = column + 1 == width ? 0 : column + 1;
    }
  }

  IndexMap inverse() {
    long longer = Math.max(shape.height(), shape.width());
    long shorter = Math.min(shape.height(), shape.width());
    return new Inverse(
        this, BigInteger.valueOf(longer).modInverse(BigInteger.valueOf(shorter)).longValue());
  }

  /** Products are taken modulo the shorter side, at most 2^20, so that they cannot overflow. */
  private record Inverse(DiagonalOrder walk, long longerInverse) implements IndexMap {
    @Override
    public long apply(long pixel) {
      long height = walk.shape.height();
      long width = walk.shape.width();
      long row = Math.floorMod(pixel / width - walk.down, height);
      long column = Math.floorMod(pixel % width - walk.right, width);
      return width > height
          ? column + width * Math.floorMod((row - column) * longerInverse, height)
          : row + height * Math.floorMod((column - row) * longerInverse, width);
    }

    @Override
    public void copy(Samples source, Samples target) {
      walk.copy(source, target, false);
    }

    @Override
    public long runLength(long pixel) {
      return 1;
    }
  }
}
