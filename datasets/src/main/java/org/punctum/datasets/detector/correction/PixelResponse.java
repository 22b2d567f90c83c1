package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;

/**
 * Each pixel's dark level and the reciprocal of its gain, row-major. A NaN makes the pixel lost.
 *
 * @param width of the frames, or 0 if one strip of values stands for every pixel
 */
record PixelResponse(long width, Samples dark, Samples factor) {
  /** Returns the response of a detector that needs no correction, for frames of any size. */
  static PixelResponse ideal() {
    double[] ones = new double[FrameStack.STRIP];
    Arrays.fill(ones, 1);
    return new PixelResponse(0, Samples.of(new double[ones.length]), Samples.of(ones));
  }

  boolean isIdeal() {
    return width == 0;
  }

  PixelResponse in(Precision precision) {
    if (precision == dark.precision()) {
      return this;
    }
    PixelResponse copy =
        new PixelResponse(
            width, precision.allocate(dark.length()), precision.allocate(dark.length()));
    dark.copyTo(0, copy.dark, 0, dark.length());
    factor.copyTo(0, copy.factor, 0, dark.length());
    return copy;
  }

  /** Copies the darks and the factors of a strip, row-major, to the start of two buffers. */
  void copy(Region strip, Samples darks, Samples factors) {
    boolean oneRun = width == 0 || width == strip.width();
    int run = (int) (oneRun ? strip.pixels() : strip.width());
    for (int row = 0; row < (oneRun ? 1 : strip.height()); row++) {
      int pixel = width == 0 ? 0 : (int) ((strip.top() + row) * width + strip.left());
      dark.copyTo(pixel, darks, row * run, run);
      factor.copyTo(pixel, factors, row * run, run);
    }
  }
}
