package org.punctum.core.block;

import java.util.Arrays;

/**
 * A small weighted least-squares problem, solved by the factorisation LDLᵀ. It runs once for each
 * damaged pixel, so unlike EJML's solvers it allocates nothing and tests the rank as it goes.
 */
public final class NormalEquations {
  /** A pivot this much smaller than its diagonal entry means that an unknown is undetermined. */
  private static final double LEAST_PIVOT = 1e-7;

  private final double[][] matrix;
  private final double[] right;

  public NormalEquations(int unknowns) {
    matrix = new double[unknowns][unknowns];
    right = new double[unknowns];
  }

  public void clear() {
    for (double[] row : matrix) {
      Arrays.fill(row, 0);
    }
    Arrays.fill(right, 0);
  }

  /** Adds the equation row·x = value. */
  public void add(double[] row, double value, double weight) {
    for (int i = 0; i < right.length; i++) {
      double weighted = weight * row[i];
      right[i] += weighted * value;
      for (int j = 0; j <= i; j++) {
        matrix[i][j] += weighted * row[j];
      }
    }
  }

  /** Adds the equation x = 0 for every unknown. */
  public void addRidge(double weight) {
    for (int i = 0; i < right.length; i++) {
      matrix[i][i] += weight;
    }
  }

  /** Adds to the right side of the normal equations themselves. */
  public void addToRight(double[] values) {
    Arrays.setAll(right, i -> right[i] + values[i]);
  }

  /** Writes the solution and returns true, unless it is undetermined. Either way, clear next. */
  public boolean solve(double[] solution) {
    int size = right.length;
    for (int i = 0; i < size; i++) {
      double[] row = matrix[i];
      double diagonal = row[i];
      solution[i] = right[i];
      for (int j = 0; j < i; j++) {
        for (int k = 0; k < j; k++) {
          row[j] -= row[k] * matrix[j][k] * matrix[k][k];
        }
        row[j] /= matrix[j][j];
        row[i] -= row[j] * row[j] * matrix[j][j];
        solution[i] -= row[j] * solution[j];
      }
      if (!(row[i] > LEAST_PIVOT * diagonal)) {
        return false;
      }
    }
    for (int i = size - 1; i >= 0; i--) {
      solution[i] /= matrix[i][i];
      for (int j = i + 1; j < size; j++) {
        solution[i] -= matrix[j][i] * solution[j];
      }
    }
    return true;
  }
}
