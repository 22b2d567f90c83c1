package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import org.punctum.datasets.detector.FrameStack;

/**
 * Each pixel's dark level and the reciprocal of its gain, row-major. A NaN makes the pixel lost.
 *
 * @param width of the frames, or 0 if one strip of values stands for every pixel
 */
public record Response(long width, double[] dark, double[] factor) {
  /** Returns the response of a detector that needs no correction, for frames of any size. */
  static Response ideal() {
    double[] ones = new double[FrameStack.STRIP];
    Arrays.fill(ones, 1);
    return new Response(0, new double[ones.length], ones);
  }

  int indexOf(long row, long column) {
    return width == 0 ? 0 : (int) (row * width + column);
  }
}
