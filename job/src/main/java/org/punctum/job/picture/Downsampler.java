package org.punctum.job.picture;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import org.punctum.core.signal.Shape;

/** The means of an array's finite values over a grid of cells, from segments in any order. */
public final class Downsampler {
  /** Along each side of a large cell only about so many pixels are looked at. */
  private static final int SAMPLES_PER_SIDE = 4;

  private final Shape shape;
  private final long cellHeight;
  private final long cellWidth;
  private final int width;
  private final double[] sums;
  private final int[] counts;

  /** Makes a grid of at most {@code side} cells a side. */
  public Downsampler(Shape shape, int side) {
    this.shape = shape;
    cellHeight = divideUp(shape.height(), side);
    cellWidth = divideUp(shape.width(), side);
    width = (int) divideUp(shape.width(), cellWidth);
    sums = new double[width * (int) divideUp(shape.height(), cellHeight)];
    counts = new int[sums.length];
  }

  public int width() {
    return width;
  }

  /** Adds a segment that starts at a row-major offset. {@code values} counts from its start. */
  public void add(long offset, int length, IntToDoubleFunction values) {
    long rowStep = Math.max(1, cellHeight / SAMPLES_PER_SIDE);
    long columnStep = Math.max(1, cellWidth / SAMPLES_PER_SIDE);
    long firstRow = divideUp(offset / shape.width(), rowStep) * rowStep;
    for (long row = firstRow; row * shape.width() < offset + length; row += rowStep) {
      long rowStart = row * shape.width() - offset;
      long first = divideUp(Math.max(0, -rowStart), columnStep) * columnStep;
      long end = Math.min(shape.width(), length - rowStart);
      for (long column = first; column < end; column += columnStep) {
        double value = values.applyAsDouble((int) (rowStart + column));
        if (Double.isFinite(value)) {
          int cell = (int) (row / cellHeight * width + column / cellWidth);
          sums[cell] += value;
          counts[cell]++;
        }
      }
    }
  }

  /** Returns the cells row by row, with NaN where no value was finite. */
  public double[] means() {
    double[] means = new double[sums.length];
    Arrays.setAll(means, cell -> sums[cell] / counts[cell]);
    return means;
  }

  private static long divideUp(long value, long step) {
    return (value + step - 1) / step;
  }
}
