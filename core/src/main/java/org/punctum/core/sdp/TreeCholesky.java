package org.punctum.core.sdp;

import java.util.Arrays;

/**
 * The LDLᵀ factorisation of a sum of 4×4 matrices, one for each block, over the unknowns of a
 * {@link TreeMatrix}. Eliminating from the leaves to the root makes no fill, so it costs O(N).
 *
 * <p>A block's matrix is ordered Re X[child, parent], Im X[child, parent], X[child, child],
 * X[parent, parent], and is held as its lower triangle, row by row.
 */
final class TreeCholesky {
  private static final int TRIANGLE = 10;

  private final Tree tree;
  private final int blocks;

  /** For each block its matrix, and once that is factored, L below the diagonal and 1/D on it. */
  private final double[] factors;

  /** What the blocks eliminated so far have added to each diagonal unknown. */
  private final double[] inherited;

  TreeCholesky(Tree tree, int blocks) {
    this.tree = tree;
    this.blocks = blocks;
    factors = new double[TRIANGLE * blocks];
    inherited = new double[blocks + 1];
  }

  /** Starts a new sum. */
  void clear() {
    Arrays.fill(factors, 0);
    Arrays.fill(inherited, 0);
  }

  /** Adds weight·v·vᵀ to a block's matrix. */
  void addOuter(int block, double weight, double[] v) {
    for (int row = 0, at = TRIANGLE * block; row < 4; row++) {
      for (int column = 0; column <= row; column++) {
        factors[at++] += weight * v[row] * v[column];
      }
    }
  }

  /** Adds weight times the form |X[child, parent]|² − X[child, child]·X[parent, parent]. */
  void addNegativeDeterminant(int block, double weight) {
    factors[TRIANGLE * block] += weight;
    factors[TRIANGLE * block + 2] += weight;
    factors[TRIANGLE * block + 8] -= weight / 2;
  }

  /** Returns false if the sum is not positive definite to working precision. */
  boolean factor() {
    double[] f = factors;
    for (int block = blocks - 1, at = TRIANGLE * block; block >= 0; block--, at -= TRIANGLE) {
      double l10 = f[at + 1] / f[at];
      double l20 = f[at + 3] / f[at];
      double l30 = f[at + 6] / f[at];
      double d1 = f[at + 2] - l10 * f[at + 1];
      double a21 = f[at + 4] - l20 * f[at + 1];
      double a31 = f[at + 7] - l30 * f[at + 1];
      double l21 = a21 / d1;
      double l31 = a31 / d1;
      double d2 = f[at + 5] + inherited[block + 1] - l20 * f[at + 3] - l21 * a21;
      double a32 = f[at + 8] - l30 * f[at + 3] - l31 * a21;
      double l32 = a32 / d2;
      if (!(f[at] > 0 && d1 > 0 && d2 > 0)) {
        return false;
      }
      inherited[tree.parent(block)] += f[at + 9] - l30 * f[at + 6] - l31 * a31 - l32 * a32;
      f[at] = 1 / f[at];
      f[at + 1] = l10;
      f[at + 2] = 1 / d1;
      f[at + 3] = l20;
      f[at + 4] = l21;
      f[at + 5] = 1 / d2;
      f[at + 6] = l30;
      f[at + 7] = l31;
      f[at + 8] = l32;
    }
    return inherited[0] > 0;
  }

  /** Replaces a right-hand side by the solution. */
  void solve(double[] v) {
    double[] f = factors;
    for (int block = blocks - 1, at = TRIANGLE * block; block >= 0; block--, at -= TRIANGLE) {
      int i = TreeMatrix.blockAt(block);
      v[i + 1] -= f[at + 1] * v[i];
      v[i + 2] -= f[at + 3] * v[i] + f[at + 4] * v[i + 1];
      v[TreeMatrix.diagonalAt(tree.parent(block))] -=
          f[at + 6] * v[i] + f[at + 7] * v[i + 1] + f[at + 8] * v[i + 2];
    }
    v[0] /= inherited[0];
    for (int block = 0, at = 0; block < blocks; block++, at += TRIANGLE) {
      int i = TreeMatrix.blockAt(block);
      double parent = v[TreeMatrix.diagonalAt(tree.parent(block))];
      v[i + 2] = f[at + 5] * v[i + 2] - f[at + 8] * parent;
      v[i + 1] = f[at + 2] * v[i + 1] - f[at + 4] * v[i + 2] - f[at + 7] * parent;
      v[i] = f[at] * v[i] - f[at + 1] * v[i + 1] - f[at + 3] * v[i + 2] - f[at + 6] * parent;
    }
  }
}
