package org.punctum.core.unwrap;

import java.util.function.IntPredicate;

/**
 * Unwraps regions in which every path gives the same answer, so that no reliable one need be
 * sought.
 */
final class FloodFill {
  private static final int UNREACHED = -1;

  private final double[] phase;
  private final int width;

  /** The pixel from which each one's region was filled. One that takes no part is its own. */
  private final int[] seeds;

  private int[] stack = {};
  private int waiting;
  private int regions;

  FloodFill(double[] phase, int width) {
    this.phase = phase;
    this.width = width;
    seeds = new int[phase.length];
  }

  /**
   * Unwraps each region of the admitted pixels by itself, and returns false at the first two paths
   * that disagree. Either way it has only added whole turns.
   */
  boolean unwrap(IntPredicate admitted) {
    for (int i = 0; i < seeds.length; i++) {
      seeds[i] = !Double.isNaN(phase[i]) && admitted.test(i) ? UNREACHED : i;
    }
    regions = 0;
    stack = new int[phase.length];
    boolean agree = true;
    for (int seed = 0; agree && seed < phase.length; seed++) {
      agree = seeds[seed] != UNREACHED || spreadFrom(seed);
    }
    stack = new int[0]; // Leaves its memory to the edges.
    return agree;
  }

  int regions() {
    return regions;
  }

  /** Returns the pixel that stands for this one's region. */
  int seedOf(int pixel) {
    return seeds[pixel];
  }

  private boolean spreadFrom(int seed) {
    regions++;
    seeds[seed] = seed;
    stack[0] = seed;
    waiting = 1;
    boolean agree = true;
    while (agree && waiting > 0) {
      int pixel = stack[--waiting];
      int column = pixel % width;
      // The neighbours in the row come last, and so are taken first, while they are in the cache.
      agree =
          (pixel >= phase.length - width || step(seed, pixel, pixel + width))
              && (pixel < width || step(seed, pixel, pixel - width))
              && (column == 0 || step(seed, pixel, pixel - 1))
              && (column == width - 1 || step(seed, pixel, pixel + 1));
    }
    return agree;
  }

  private boolean step(int seed, int from, int to) {
    double difference = phase[from] - phase[to];
    if (seeds[to] != UNREACHED) {
      return seeds[to] != seed || Math.abs(difference) <= Math.PI;
    }
    phase[to] += 2 * Math.PI * Unwrapper.turns(difference);
    seeds[to] = seed;
    stack[waiting++] = to;
    return true;
  }
}
