package org.punctum.core.sdp;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.CholeskyDecomposition_F64;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;

/**
 * The positive semidefinite Hermitian matrices, held row by row in the real form of {@link
 * Hermitian}, whose order is the one meant here.
 *
 * <p>With Z = L·Lᵀ and Lᵀ·S·L = Q·Λ²·Qᵀ, the matrix F = L·Q·Λ^(−1/2) gives Fᵀ·S·F = Λ and F·Λ·Fᵀ =
 * Z (Todd, Toh and Tütüncü, "On the Nesterov–Todd direction in semidefinite programming", 1998).
 */
final class SemidefiniteCone implements Cone {
  private final int order;
  private final CholeskyDecomposition_F64<DMatrixRMaj> cholesky;
  private final EigenDecomposition_F64<DMatrixRMaj> eigenpairs;
  private final EigenDecomposition_F64<DMatrixRMaj> eigenvalues;
  private final DMatrixRMaj factor;
  private final DMatrixRMaj transposedFactor;
  private final DMatrixRMaj work;
  private final double[] lambda;
  private final double[] point;

  SemidefiniteCone(int order) {
    this.order = order;
    cholesky = DecompositionFactory_DDRM.chol(order, true);
    eigenpairs = DecompositionFactory_DDRM.eig(order, true, true);
    eigenvalues = DecompositionFactory_DDRM.eig(order, false, true);
    factor = new DMatrixRMaj(order, order);
    transposedFactor = new DMatrixRMaj(order, order);
    work = new DMatrixRMaj(order, order);
    lambda = new double[order];
    point = new double[order * order];
  }

  /** The matrix P = F·Fᵀ, for which W⁻¹·W⁻ᵀ takes V to P·V·P. */
  DMatrixRMaj metric() {
    return CommonOps_DDRM.mult(factor, transposedFactor, null);
  }

  @Override
  public int size() {
    return point.length;
  }

  @Override
  public double degree() {
    return order;
  }

  @Override
  public double[] point() {
    return point;
  }

  @Override
  public boolean rescale(double[] slack, double[] dual) {
    if (!cholesky.decompose(matrix(dual.clone()))) {
      return false;
    }
    DMatrixRMaj lower = cholesky.getT(null);
    DMatrixRMaj upper = CommonOps_DDRM.transpose(lower, null);
    DMatrixRMaj product = matrix(slack.clone());
    sandwich(upper, product, lower);
    if (!eigenpairs.decompose(product)) {
      return false;
    }
    for (int i = 0; i < order; i++) {
      lambda[i] = Math.sqrt(eigenpairs.getEigenvalue(i).real);
      point[i * order + i] = lambda[i];
      System.arraycopy(eigenpairs.getEigenVector(i).data, 0, work.data, i * order, order);
    }
    if (!Arrays.stream(lambda).allMatch(value -> value > 0)) {
      return false;
    }
    CommonOps_DDRM.divideRows(roots(), work);
    CommonOps_DDRM.mult(work, upper, transposedFactor);
    CommonOps_DDRM.transpose(transposedFactor, factor);
    return true;
  }

  @Override
  public void scaleSlack(double[] v) {
    sandwich(transposedFactor, matrix(v), factor);
  }

  /** Rounding breaks the Hermitian form, and the iterations would amplify the break. */
  @Override
  public void unscaleDual(double[] v) {
    sandwich(factor, matrix(v), transposedFactor);
    Hermitian.project(matrix(v));
  }

  @Override
  public void correct(double mu, double[] slackStep, double[] dualStep, double[] out) {
    CommonOps_DDRM.mult(matrix(slackStep), matrix(dualStep), work);
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        double target = (i == j ? 2 * mu : 0) - work.unsafe_get(i, j) - work.unsafe_get(j, i);
        out[i * order + j] = target / (lambda[i] + lambda[j]);
      }
    }
  }

  @Override
  public double stepLimit(double[] step) {
    DMatrixRMaj relative = matrix(step.clone());
    CommonOps_DDRM.divideRows(roots(), relative);
    CommonOps_DDRM.divideCols(relative, roots());
    if (!eigenvalues.decompose(relative)) {
      return 0;
    }
    double steepest = 0;
    for (int i = 0; i < order; i++) {
      steepest = Math.max(steepest, -eigenvalues.getEigenvalue(i).real);
    }
    return 1 / steepest;
  }

  /** Replaces {@code middle} by left·middle·right, where left is right's transpose. */
  private void sandwich(DMatrixRMaj left, DMatrixRMaj middle, DMatrixRMaj right) {
    CommonOps_DDRM.mult(left, middle, work);
    CommonOps_DDRM.mult(work, right, middle);
    CommonOps_DDRM.transpose(middle, work);
    CommonOps_DDRM.add(0.5, middle, 0.5, work, middle);
  }

  private double[] roots() {
    return Arrays.stream(lambda).map(Math::sqrt).toArray();
  }

  private DMatrixRMaj matrix(double[] values) {
    return DMatrixRMaj.wrap(order, order, values);
  }
}
