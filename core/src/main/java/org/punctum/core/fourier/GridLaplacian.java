package org.punctum.core.fourier;

import org.jtransforms.dct.DoubleDCT_1D;
import org.visnow.jlargearrays.ConcurrencyUtils;

/**
 * Solves Poisson's equation on a grid with free edges. A cosine transform along the rows leaves one
 * tridiagonal system for each frequency (Hockney 1965).
 */
public final class GridLaplacian {
  static {
    // Each task has one core.
    ConcurrencyUtils.setNumberOfThreads(1);
  }

  private final int height;
  private final int width;
  private final DoubleDCT_1D cosines;

  /** One over the pivots of the systems' factors, by row and frequency. */
  private final double[] pivots;

  /** Both sides must be at least 2. */
  public GridLaplacian(int height, int width) {
    this.height = height;
    this.width = width;
    cosines = new DoubleDCT_1D(width);
    pivots = new double[height * width];
    for (int k = 0; k < width; k++) {
      double alongRow = 2 - 2 * Math.cos(Math.PI * k / width);
      for (int row = 0; row < height; row++) {
        double neighbours = row == 0 || row == height - 1 ? 1 : 2;
        double above = row == 0 ? 0 : pivots[(row - 1) * width + k];
        pivots[row * width + k] = 1 / (alongRow + neighbours - above);
      }
    }
    // A constant has no differences, so it is left at zero.
    pivots[(height - 1) * width] = 0;
  }

  /** Replaces b, which must sum to zero, with a φ for which Σ (φ − φ at each neighbour) = b. */
  public void solve(double[] values) {
    for (int row = 0; row < height; row++) {
      cosines.forward(values, row * width, true);
    }
    for (int i = 0; i < values.length; i++) {
      values[i] = pivots[i] * (values[i] + (i < width ? 0 : values[i - width]));
    }
    for (int i = values.length - width - 1; i >= 0; i--) {
      values[i] += pivots[i] * values[i + width];
    }
    for (int row = 0; row < height; row++) {
      cosines.inverse(values, row * width, true);
    }
  }
}
