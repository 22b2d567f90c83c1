package org.punctum.core.unwrap;

import java.util.Arrays;
import java.util.BitSet;
import org.punctum.core.fourier.GridLaplacian;

/**
 * Finds the phases of a grid's points from noisy phase differences between neighbours.
 *
 * <p>Link 2·i joins point i to its right neighbour, and link 2·i + 1 to the one below. The phases
 * are first summed along the spanning tree of the heaviest links. The other links' residuals are
 * then small, so wrapping them is safe, and they are fitted by weighted least squares.
 */
public final class PhaseSynchroniser {
  private static final int MOST_STEPS = 30;

  /** The fit ends when a step gains less than this share of what all steps have gained. */
  private static final double NEGLIGIBLE = 1e-5;

  /** In radians. */
  private static final double NEAR_HALF_A_TURN = 2.5;

  private final int height;
  private final int width;
  private final double[] differences;
  private final double[] weights;
  private final double[] phases;
  private final double ambiguous;

  /** The points of the largest piece that links of any weight hold together. */
  private final BitSet largestPiece = new BitSet();

  /** A link that is lost, or would leave the grid, must have the weight 0. */
  public PhaseSynchroniser(int height, int width, double[] differences, double[] weights) {
    this.height = height;
    this.width = width;
    this.differences = differences;
    this.weights = weights;
    phases = new double[height * width];
    sumAlong(heaviestTree());
    ambiguous = shareNearHalfATurn();
    fitResiduals();
  }

  /** The share of the weight whose links may have been wrapped the wrong way. */
  public double ambiguous() {
    return ambiguous;
  }

  public double phase(int point) {
    return phases[point];
  }

  /** Whether a point's phase is tied to those of most others. */
  public boolean connected(int point) {
    return largestPiece.get(point);
  }

  /** The weighted sum of the links' squared residuals. */
  public double closureError() {
    double sum = 0;
    for (int link = 0; link < weights.length; link++) {
      sum += weights[link] > 0 ? weights[link] * Math.pow(residual(link), 2) : 0;
    }
    return sum;
  }

  /** Kruskal's algorithm. Positive floats are ordered as their bits are. */
  private BitSet heaviestTree() {
    double heaviest = Arrays.stream(weights).max().orElse(0);
    long[] order = new long[weights.length];
    int count = 0;
    for (int link = 0; link < weights.length; link++) {
      if (weights[link] > 0) {
        float size = (float) Math.sqrt(weights[link] / heaviest);
        order[count++] = (long) Float.floatToIntBits(size) << 32 | link;
      }
    }
    Arrays.sort(order, 0, count);
    TurnForest pieces = new TurnForest(phases.length);
    BitSet tree = new BitSet(weights.length);
    for (int i = count - 1; i >= 0; i--) {
      int link = (int) order[i];
      if (!pieces.joined(link / 2, end(link))) {
        pieces.join(link / 2, end(link), 0);
        tree.set(link);
      }
    }
    return tree;
  }

  /** Walks each piece breadth first, and takes each link out of the tree as it is crossed. */
  private void sumAlong(BitSet tree) {
    int[] queue = new int[phases.length];
    int largestFrom = 0;
    int largestTo = 0;
    int end = 0;
    for (int first = tree.nextSetBit(0); first >= 0; first = tree.nextSetBit(first)) {
      int from = end;
      queue[end++] = first / 2;
      for (int next = from; next < end; next++) {
        int point = queue[next];
        for (int side = 0; side < 4; side++) {
          int link =
              side < 2 ? 2 * point + side : side == 2 ? 2 * point - 2 : 2 * (point - width) + 1;
          if (link >= 0 && tree.get(link)) {
            tree.clear(link);
            int other = side < 2 ? end(link) : link / 2;
            phases[other] = phases[point] + (side < 2 ? differences[link] : -differences[link]);
            queue[end++] = other;
          }
        }
      }
      if (end - from > largestTo - largestFrom) {
        largestFrom = from;
        largestTo = end;
      }
    }
    Arrays.stream(queue, largestFrom, largestTo).forEach(largestPiece::set);
  }

  private double shareNearHalfATurn() {
    double near = 0;
    for (int link = 0; link < weights.length; link++) {
      near += weights[link] > 0 && Math.abs(residual(link)) > NEAR_HALF_A_TURN ? weights[link] : 0;
    }
    return near / Arrays.stream(weights).sum();
  }

  /** Conjugate gradients on the weighted Laplacian, preconditioned by the unweighted one. */
  private void fitResiduals() {
    double[] remainder = new double[phases.length];
    for (int link = 0; link < weights.length; link++) {
      if (weights[link] > 0) {
        spread(link, residual(link), remainder);
      }
    }
    GridLaplacian laplacian = new GridLaplacian(height, width);
    double[] direction = new double[phases.length];
    double[] image = new double[phases.length];
    double previous = 1;
    double gained = 0;
    for (int step = 0; step < MOST_STEPS; step++) {
      System.arraycopy(remainder, 0, image, 0, image.length);
      laplacian.solve(image);
      double size = dot(remainder, image);
      for (int i = 0; i < image.length; i++) {
        direction[i] = image[i] + size / previous * direction[i];
      }
      previous = size;
      Arrays.fill(image, 0);
      for (int link = 0; link < weights.length; link++) {
        if (weights[link] > 0) {
          spread(link, direction[end(link)] - direction[link / 2], image);
        }
      }
      double length = size / dot(direction, image);
      if (!(length * size > NEGLIGIBLE * gained && Double.isFinite(length))) {
        return;
      }
      gained += length * size;
      for (int i = 0; i < image.length; i++) {
        phases[i] += length * direction[i];
        remainder[i] -= length * image[i];
      }
    }
  }

  private void spread(int link, double difference, double[] into) {
    into[end(link)] += weights[link] * difference;
    into[link / 2] -= weights[link] * difference;
  }

  private double residual(int link) {
    double gap = differences[link] - (phases[end(link)] - phases[link / 2]);
    return gap - 2 * Math.PI * Math.rint(gap / (2 * Math.PI));
  }

  private int end(int link) {
    return link / 2 + (link % 2 == 0 ? 1 : width);
  }

  private static double dot(double[] a, double[] b) {
    double sum = 0;
    for (int i = 0; i < a.length; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
