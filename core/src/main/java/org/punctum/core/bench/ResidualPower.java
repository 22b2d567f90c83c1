package org.punctum.core.bench;

/**
 * The mean square of normalised residuals, and of their white part.
 *
 * <p>Noise is independent from pixel to pixel. Whatever light the model misses has passed the
 * aperture, so on an oversampled camera it is smooth. The second difference along both sides
 * therefore measures the noise, whether the model fits or not.
 */
record ResidualPower(double total, double white) {
  /** The sum of the squared weights of (1, −2, 1) ⊗ (1, −2, 1). */
  private static final double FILTER_GAIN = 36;

  /** Takes images on the grid, with NaN for a lost value. */
  static ResidualPower of(BenchGrid grid, float[][] residuals) {
    int width = grid.columns.size;
    double total = 0;
    double white = 0;
    long values = 0;
    long filtered = 0;
    for (float[] image : residuals) {
      for (int row = 1; row < grid.rows.pixels - 1; row++) {
        for (int i = row * width + 1; i < row * width + grid.columns.pixels - 1; i++) {
          float bend = bend(image, i - width) - 2 * bend(image, i) + bend(image, i + width);
          if (!Float.isNaN(image[i])) {
            total += (double) image[i] * image[i];
            values++;
          }
          if (!Float.isNaN(bend)) {
            white += (double) bend * bend;
            filtered++;
          }
        }
      }
    }
    total /= (double) values;
    return new ResidualPower(total, filtered == 0 ? total : white / (FILTER_GAIN * filtered));
  }

  private static float bend(float[] image, int i) {
    return image[i - 1] - 2 * image[i] + image[i + 1];
  }
}
