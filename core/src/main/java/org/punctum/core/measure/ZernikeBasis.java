package org.punctum.core.measure;

import java.util.function.IntToDoubleFunction;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.punctum.core.signal.Shape;

/**
 * Sums over an image's pixels of the first Zernike terms, and of their products. x grows with the
 * column, and y with the row.
 *
 * <p>Each term is written in the Chebyshev products T_a(x)·T_b(y). Since 2·T_a·T_c = T_(a+c) +
 * T_|a−c|, all the sums follow from a few moments, which separate into rows and columns. For 37
 * terms that takes 17 multiplications a pixel, where the design matrix would take 700.
 */
final class ZernikeBasis {
  private final int side;

  /** A row for each term, with the weight of T_a(x)·T_b(y) at b·side + a. */
  private final DMatrixRMaj weights;

  private final double[][] ofRow;
  private final double[][] ofColumn;

  ZernikeBasis(Shape shape, Circle circle, int terms) {
    side = Zernike.noll(terms).n() + 1;
    double radius = circle.radius();
    ofRow = chebyshev((int) shape.height(), 2 * side - 1, row -> (row - circle.row()) / radius);
    ofColumn = chebyshev((int) shape.width(), 2 * side - 1, at -> (at - circle.column()) / radius);
    weights = new DMatrixRMaj(terms, side * side);
    for (int j = 0; j < terms; j++) {
      System.arraycopy(
          expand(Zernike.noll(j + 1)).data, 0, weights.data, j * side * side, side * side);
    }
  }

  /** Returns Σ value·Z_j over the pixels, as a column. NaN counts as 0. */
  DMatrixRMaj project(double[] values) {
    DMatrixRMaj moments = moments(values, side);
    moments.reshape(side * side, 1);
    return CommonOps_DDRM.mult(weights, moments, null);
  }

  /** Returns Σ weight·Z_j·Z_k over the pixels. */
  DMatrixRMaj gram(double[] pixelWeights) {
    DMatrixRMaj moments = moments(pixelWeights, 2 * side - 1);
    DMatrixRMaj products = new DMatrixRMaj(side * side, side * side);
    for (int i = 0; i < side * side; i++) {
      for (int k = 0; k < side * side; k++) {
        double sum = 0;
        for (int b : new int[] {i / side + k / side, Math.abs(i / side - k / side)}) {
          sum +=
              moments.get(b, i % side + k % side) + moments.get(b, Math.abs(i % side - k % side));
        }
        products.set(i, k, sum / 4);
      }
    }
    return CommonOps_DDRM.multTransB(CommonOps_DDRM.mult(weights, products, null), weights, null);
  }

  /** Returns Σ value·T_a(x)·T_b(y) at row b, column a. */
  private DMatrixRMaj moments(double[] values, int degrees) {
    int width = ofColumn.length;
    double[][] byColumn = new double[degrees][width];
    double[] line = new double[width];
    for (int row = 0; row < ofRow.length; row++) {
      for (int column = 0; column < width; column++) {
        double value = values[row * width + column];
        line[column] = Double.isNaN(value) ? 0 : value;
      }
      for (int b = 0; b < degrees; b++) {
        addMultiple(line, ofRow[row][b], byColumn[b]);
      }
    }
    DMatrixRMaj moments = new DMatrixRMaj(degrees, degrees);
    for (int b = 0; b < degrees; b++) {
      for (int column = 0; column < width; column++) {
        for (int a = 0; a < degrees; a++) {
          moments.data[b * degrees + a] += byColumn[b][column] * ofColumn[column][a];
        }
      }
    }
    return moments;
  }

  private static void addMultiple(double[] line, double factor, double[] sums) {
    for (int i = 0; i < sums.length; i++) {
      sums[i] += factor * line[i];
    }
  }

  /** Interpolates a term at Chebyshev's nodes, which is exact for a polynomial of its degree. */
  private DMatrixRMaj expand(Zernike term) {
    IntToDoubleFunction node = k -> Math.cos(Math.PI * (k + 0.5) / side);
    DMatrixRMaj analysis = new DMatrixRMaj(chebyshev(side, side, node));
    DMatrixRMaj samples = new DMatrixRMaj(side, side);
    for (int k = 0; k < side; k++) {
      for (int l = 0; l < side; l++) {
        analysis.set(k, l, analysis.get(k, l) * (l == 0 ? 1 : 2) / side);
        samples.set(k, l, term.at(node.applyAsDouble(l), node.applyAsDouble(k)));
      }
    }
    return CommonOps_DDRM.mult(CommonOps_DDRM.multTransA(analysis, samples, null), analysis, null);
  }

  private static double[][] chebyshev(int points, int degrees, IntToDoubleFunction coordinate) {
    double[][] table = new double[points][degrees];
    for (int i = 0; i < points; i++) {
      double x = coordinate.applyAsDouble(i);
      for (int a = 0; a < degrees; a++) {
        table[i][a] = a == 0 ? 1 : a == 1 ? x : 2 * x * table[i][a - 1] - table[i][a - 2];
      }
    }
    return table;
  }
}
