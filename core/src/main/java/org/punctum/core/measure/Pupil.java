package org.punctum.core.measure;

import java.io.Serializable;
import java.util.Arrays;
import org.punctum.core.signal.Shape;

/**
 * The pixels that are measured.
 *
 * @param circle the unit circle of the Zernike polynomials
 */
public record Pupil(Shape shape, boolean[] inside, Circle circle) implements Serializable {
  /** How far a pixel's middle may lie outside a circle that was fitted to the pixels. */
  private static final double RAGGED = 1;

  private static final int THRESHOLD_ROUNDS = 8;

  static Pupil whole(Shape shape) {
    boolean[] inside = new boolean[(int) shape.pixels()];
    Arrays.fill(inside, true);
    return new Pupil(shape, inside, Circle.around(shape));
  }

  /** Holds the pixels whose middles lie from {@code inner} to the radius, both included. */
  static Pupil annulus(Shape shape, Circle circle, double inner) {
    boolean[] inside = new boolean[(int) shape.pixels()];
    for (int row = 0, i = 0; row < shape.height(); row++) {
      for (int column = 0; column < shape.width(); column++, i++) {
        double distance = circle.distance(row, column);
        inside[i] = distance >= inner && distance <= circle.radius();
      }
    }
    return new Pupil(shape, inside, circle);
  }

  /** Takes a mask as it is. Its circle is its outer edge if that is round, or else encloses it. */
  public static Pupil ofMask(Shape shape, boolean[] inside) {
    int width = (int) shape.width();
    Circle circle =
        Circle.fitted(inside, width)
            .filter(fitted -> Arrays.equals(inside, trimmed(shape, inside, fitted)))
            .orElseGet(() -> Circle.around(inside, width));
    return new Pupil(shape, inside, circle);
  }

  /** Finds the largest well-modulated region. If it is round, what sticks out of it is cut off. */
  static Pupil found(Shape shape, double[] modulation) {
    int width = (int) shape.width();
    double threshold = threshold(modulation);
    boolean[] bright = new boolean[modulation.length];
    for (int i = 0; i < bright.length; i++) {
      bright[i] = modulation[i] > threshold;
    }
    boolean[] inside = new boolean[bright.length];
    for (int pixel : ConnectedRegion.largest(bridged(bright, modulation, width), width).pixels()) {
      inside[pixel] = bright[pixel];
    }
    return Circle.fitted(inside, width)
        .map(circle -> new Pupil(shape, trimmed(shape, inside, circle), circle))
        .orElseGet(() -> new Pupil(shape, inside, Circle.around(inside, width)));
  }

  /**
   * Adds the lost pixels that lie between bright ones, so that a detector's gap cuts nothing off.
   */
  private static boolean[] bridged(boolean[] bright, double[] modulation, int width) {
    boolean[] joined = bright.clone();
    for (int i = 0; i < bright.length; i++) {
      for (int stride = 1; bright[i] && stride > 0; stride = stride < width ? width : 0) {
        int end = stride < width ? i - i % width + width : bright.length;
        int next = i + stride;
        while (next < end && modulation[next] == 0) {
          next += stride;
        }
        for (int gap = i + stride; next < end && bright[next] && gap < next; gap += stride) {
          joined[gap] = true;
        }
      }
    }
    return joined;
  }

  private static boolean[] trimmed(Shape shape, boolean[] region, Circle circle) {
    boolean[] inside =
        annulus(shape, new Circle(circle.row(), circle.column(), circle.radius() + RAGGED), 0)
            .inside;
    for (int i = 0; i < inside.length; i++) {
      inside[i] &= region[i];
    }
    return inside;
  }

  /**
   * Ridler and Calvard's threshold, midway between the means of the dark and the bright pixels. It
   * is taken on square roots, which keeps a dimly lit rim. Where the dark pixels are not much
   * darker, the whole image is lit.
   */
  private static double threshold(double[] modulation) {
    double[] roots = Arrays.stream(modulation).map(Math::sqrt).toArray();
    double middle = Arrays.stream(roots).average().orElseThrow();
    double dark = 0;
    double bright = middle;
    for (int round = 0; round < THRESHOLD_ROUNDS; round++) {
      double[] sums = new double[2];
      int[] counts = new int[2];
      for (double root : roots) {
        int side = root < middle ? 0 : 1;
        sums[side] += root;
        counts[side]++;
      }
      dark = sums[0] / Math.max(1, counts[0]);
      bright = sums[1] / Math.max(1, counts[1]);
      middle = (dark + bright) / 2;
    }
    return dark * dark > bright * bright / 2 ? bright * bright / 4 : middle * middle;
  }
}
