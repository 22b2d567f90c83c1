package org.punctum.core.unwrap;

/**
 * Unwraps a connected phase in which every path gives the same answer, so that no reliable one need
 * be sought.
 */
final class FloodFill {
  private final double[] phase;
  private final boolean[] reached;
  private final int[] stack;
  private int waiting;

  private FloodFill(double[] phase) {
    this.phase = phase;
    reached = new boolean[phase.length];
    stack = new int[phase.length];
  }

  /**
   * Returns false at the first two paths that disagree, or at a second region. Either way it has
   * only added whole turns.
   */
  static boolean unwrap(double[] phase, int width) {
    FloodFill fill = new FloodFill(phase);
    boolean begun = false;
    for (int seed = 0; seed < phase.length; seed++) {
      if (!fill.reached[seed] && !Double.isNaN(phase[seed])) {
        if (begun || !fill.spreadFrom(seed, width)) {
          return false;
        }
        begun = true;
      }
    }
    return true;
  }

  private boolean spreadFrom(int seed, int width) {
    reached[seed] = true;
    stack[waiting++] = seed;
    boolean agree = true;
    while (agree && waiting > 0) {
      int pixel = stack[--waiting];
      int column = pixel % width;
      // The neighbours in the row come last, and so are taken first, while they are in the cache.
      agree =
          (pixel >= phase.length - width || step(pixel, pixel + width))
              && (pixel < width || step(pixel, pixel - width))
              && (column == 0 || step(pixel, pixel - 1))
              && (column == width - 1 || step(pixel, pixel + 1));
    }
    return agree;
  }

  private boolean step(int from, int to) {
    double difference = phase[from] - phase[to];
    if (reached[to]) {
      return Math.abs(difference) <= Math.PI;
    }
    if (!Double.isNaN(difference)) {
      phase[to] += 2 * Math.PI * Unwrapper.turns(difference);
      reached[to] = true;
      stack[waiting++] = to;
    }
    return true;
  }
}
