package org.punctum.core.measure;

import java.util.Arrays;

/** Pixels that are joined through their sides. */
record ConnectedRegion(int[] pixels) {
  /** Returns the largest region of the marked pixels of an image. */
  static ConnectedRegion largest(boolean[] marked, int width) {
    boolean[] left = marked.clone();
    int[] queue = new int[marked.length];
    int end = 0;
    int bestStart = 0;
    int bestEnd = 0;
    for (int seed = 0; seed < left.length; seed++) {
      int start = end;
      end = visit(left, queue, end, seed);
      for (int next = start; next < end; next++) {
        int pixel = queue[next];
        int column = pixel % width;
        end = column > 0 ? visit(left, queue, end, pixel - 1) : end;
        end = column < width - 1 ? visit(left, queue, end, pixel + 1) : end;
        end = pixel >= width ? visit(left, queue, end, pixel - width) : end;
        end = pixel < left.length - width ? visit(left, queue, end, pixel + width) : end;
      }
      if (end - start > bestEnd - bestStart) {
        bestStart = start;
        bestEnd = end;
      }
    }
    return new ConnectedRegion(Arrays.copyOfRange(queue, bestStart, bestEnd));
  }

  private static int visit(boolean[] left, int[] queue, int end, int pixel) {
    if (!left[pixel]) {
      return end;
    }
    left[pixel] = false;
    queue[end] = pixel;
    return end + 1;
  }
}
