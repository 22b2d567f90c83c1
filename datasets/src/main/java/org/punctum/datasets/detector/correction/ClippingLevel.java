package org.punctum.datasets.detector.correction;

import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;

/**
 * Finds the value at which a channel of raw frames is clipped. The solver finds a pile of clipped
 * values by itself, unless other channels, a dark or a flat have spread it out.
 */
final class ClippingLevel {
  private static final int SAMPLED_FRAMES = 4;
  private static final int SAMPLED_ROWS = 32;
  private static final int LONGEST_ROW = 2048;

  /** A pile holds at least so many values, and this share of the channel's. */
  private static final int FEWEST = 16;

  private static final double LEAST_SHARE = 0.005;

  /** The crest of a sinusoid has 2.4 times as many values as the same range below it. */
  private static final double PILED = 5;

  /** JPEG's rounding spreads a pile over about so many levels. */
  private static final int SPREAD = 5;

  /** A channel with fewer distinct values was drawn, and not measured. */
  private static final int FEWEST_LEVELS = 32;

  /** No camera clips lower. */
  private static final double LOWEST = 255;

  private ClippingLevel() {}

  /** Returns the value below the pile, or infinity if no channel piles up at the highest value. */
  static double highestValid(FrameStack stack) {
    if (!stack.type().isInteger()) {
      return Double.POSITIVE_INFINITY;
    }
    double[][] channels = sample(stack);
    double top = Arrays.stream(channels).flatMapToDouble(Arrays::stream).max().orElse(0);
    for (int levels : new int[] {1, SPREAD}) {
      if (top >= LOWEST && Arrays.stream(channels).anyMatch(one -> piles(one, top, levels))) {
        return top - levels;
      }
    }
    return Double.POSITIVE_INFINITY;
  }

  private static boolean piles(double[] values, double top, int levels) {
    long within = Arrays.stream(values).filter(value -> value > top - levels).count();
    long below = Arrays.stream(values).filter(value -> value > top - 2 * levels).count() - within;
    return within >= Math.max(FEWEST + PILED * below, LEAST_SHARE * values.length)
        && Arrays.stream(values).distinct().count() >= FEWEST_LEVELS;
  }

  /** Takes rows from all over the frames, since the fringes move between them. */
  private static double[][] sample(FrameStack stack) {
    long height = stack.frameShape().height();
    long width = Math.min(stack.frameShape().width(), LONGEST_ROW);
    long left = (stack.frameShape().width() - width) / 2;
    long frames = Math.min(stack.frameCount(), SAMPLED_FRAMES);
    long rows = Math.min(height, SAMPLED_ROWS);
    // The two largest values of a wider type mark gaps, and are lost in any case.
    double marker = stack.type().largest() + (stack.type().bytes() > 1 ? -1 : 1);
    DoubleStream.Builder[] channels = new DoubleStream.Builder[stack.channels()];
    Arrays.setAll(channels, channel -> DoubleStream.builder());
    for (long k = 0; k < frames * rows; k++) {
      Region row = new Region(k % rows * height / rows, left, 1, width);
      double[] values = stack.readChannels(k / rows, row);
      for (int i = 0; i < values.length; i++) {
        if (values[i] < marker) {
          channels[i % channels.length].add(values[i]);
        }
      }
    }
    return Arrays.stream(channels).map(one -> one.build().toArray()).toArray(double[][]::new);
  }
}
