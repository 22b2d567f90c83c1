package org.punctum.core.sdp;

import java.util.Arrays;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/**
 * A Hermitian matrix known on its diagonal and on the edges of a tree, and completed so that its
 * determinant is greatest (Grone, Johnson, Sá and Wolkowicz, 1984). That is the covariance of a
 * Markov process on the tree, and the end of the dense program's central path.
 *
 * <p>Every vector over these unknowns has one layout: X[0, 0], and then for each block Re X[child,
 * parent], Im X[child, parent] and X[child, child].
 */
final class TreeMatrix {
  private static final int MAX_POWER_STEPS = 500;
  private static final double POWER_TOLERANCE = 1e-10;

  private final Tree tree;
  private final int blocks;
  private final double[] unknowns;

  TreeMatrix(Tree tree, int blocks, double[] unknowns) {
    this.tree = tree;
    this.blocks = blocks;
    this.unknowns = unknowns;
  }

  static int unknownCount(int blocks) {
    return 3 * blocks + 1;
  }

  static int diagonalAt(int entry) {
    return 3 * entry;
  }

  /** Where a block's three own unknowns start. */
  static int blockAt(int block) {
    return 3 * block + 1;
  }

  double trace() {
    double sum = 0;
    for (int entry = 0; entry <= blocks; entry++) {
      sum += unknowns[diagonalAt(entry)];
    }
    return sum;
  }

  /**
   * Returns √λ·u for the top eigenpair, with u[0] real and not negative. A diagonal matrix of
   * phases makes X real with no negative entry, so the power method needs only the moduli.
   */
  ComplexSamples principalVector() {
    double[] moduli = principalModuli();
    double[] phases = new double[blocks + 1];
    ComplexSamples vector = ComplexSamples.allocate(Precision.DOUBLE, blocks + 1);
    vector.set(0, moduli[0], 0);
    for (int block = 0; block < blocks; block++) {
      int at = blockAt(block);
      double phase = phases[tree.parent(block)] + Math.atan2(unknowns[at + 1], unknowns[at]);
      phases[block + 1] = Math.IEEEremainder(phase, 2 * Math.PI);
      vector.set(
          block + 1, moduli[block + 1] * Math.cos(phase), moduli[block + 1] * Math.sin(phase));
    }
    return vector;
  }

  /**
   * The power method, from √diag X, which is the answer at rank one. It runs out of steps only if
   * the second eigenvalue is within 5 % of the first, which the distance from rank one then shows.
   */
  private double[] principalModuli() {
    double[] deviations = new double[blocks + 1];
    Arrays.setAll(deviations, entry -> Math.sqrt(Math.max(0, unknowns[diagonalAt(entry)])));
    double[] correlations = new double[blocks];
    Arrays.setAll(correlations, block -> correlation(block, deviations));
    double[] vector = deviations.clone();
    Vectors.scale(vector, 1 / Vectors.norm(vector));
    double[] previous = new double[vector.length];
    double eigenvalue = 0;
    double change = 1;
    for (int step = 0; step < MAX_POWER_STEPS && change > POWER_TOLERANCE; step++) {
      System.arraycopy(vector, 0, previous, 0, vector.length);
      multiply(deviations, correlations, vector);
      eigenvalue = Vectors.norm(vector);
      Vectors.scale(vector, 1 / eigenvalue);
      Vectors.add(previous, -1, vector);
      change = Vectors.norm(previous);
    }
    Vectors.scale(vector, Math.sqrt(eigenvalue));
    return vector;
  }

  /** Rounding can leave a block of zeros just outside its cone, so this is capped at 1. */
  private double correlation(int block, double[] deviations) {
    double modulus = Math.hypot(unknowns[blockAt(block)], unknowns[blockAt(block) + 1]);
    double largest = deviations[tree.parent(block)] * deviations[block + 1];
    return largest > 0 ? Math.min(1, modulus / largest) : 0;
  }

  /** Applies |X|, whose correlation of any two entries is the product along the path between. */
  private void multiply(double[] deviations, double[] correlations, double[] v) {
    Arrays.setAll(v, entry -> v[entry] * deviations[entry]);
    for (int block = blocks - 1; block >= 0; block--) {
      v[tree.parent(block)] += correlations[block] * v[block + 1];
    }
    for (int block = 0; block < blocks; block++) {
      double r = correlations[block];
      v[block + 1] = r * v[tree.parent(block)] + (1 - r * r) * v[block + 1];
    }
    Arrays.setAll(v, entry -> v[entry] * deviations[entry]);
  }
}
