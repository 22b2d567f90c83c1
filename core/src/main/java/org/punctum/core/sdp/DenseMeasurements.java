package org.punctum.core.sdp;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * The map A(X) = (vₗ*·X·vₗ)ₗ for any vectors, in real arithmetic. A vector v is held as (Re v, Im
 * v), and a matrix as in {@link Hermitian}.
 */
final class DenseMeasurements {
  private final int length;

  /** The vectors as rows, and as columns. */
  private final DMatrixRMaj rows;

  private final DMatrixRMaj columns;

  /** As columns, the vectors that stand for (1 + i)·v. */
  private final DMatrixRMaj turned;

  private final DMatrixRMaj work;
  private final double throughput;

  /** Scales the vectors to a mean squared norm of 1. */
  DenseMeasurements(MeasurementVectors vectors) {
    length = vectors.length();
    rows = new DMatrixRMaj(vectors.count(), 2 * length);
    turned = new DMatrixRMaj(2 * length, vectors.count());
    for (int l = 0; l < vectors.count(); l++) {
      for (int n = 0; n < length; n++) {
        double re = vectors.get(l).re().get(n);
        double im = vectors.get(l).im().get(n);
        rows.set(l, n, re);
        rows.set(l, length + n, im);
        turned.set(n, l, re - im);
        turned.set(length + n, l, re + im);
      }
    }
    throughput = Vectors.dot(rows.data, rows.data) / vectors.count();
    CommonOps_DDRM.scale(1 / Math.sqrt(throughput), rows);
    CommonOps_DDRM.scale(1 / Math.sqrt(throughput), turned);
    columns = CommonOps_DDRM.transpose(rows, null);
    work = rows.createLike();
  }

  /** The order of the real matrices. */
  int order() {
    return 2 * length;
  }

  int count() {
    return rows.numRows;
  }

  /** The mean squared norm of the vectors as they were given. */
  double throughput() {
    return throughput;
  }

  /** The X that the cone's Z stands for is twice Z, so that tr X is the real trace of Z. */
  DMatrixRMaj hermitian(double[] embedded) {
    DMatrixRMaj matrix = DMatrixRMaj.wrap(order(), order(), embedded.clone());
    Hermitian.project(matrix);
    CommonOps_DDRM.scale(2, matrix);
    return matrix;
  }

  /** Returns A(X) for the X that a symmetric matrix stands for. */
  double[] apply(double[] symmetric) {
    CommonOps_DDRM.mult(rows, hermitian(symmetric), work);
    CommonOps_DDRM.elementMult(work, rows);
    return CommonOps_DDRM.sumRows(work, null).data;
  }

  /** Returns Σ yₗ·vₗ·vₗ*, over the first {@link #count} elements of y. */
  double[] adjoint(double[] y) {
    work.setTo(rows);
    CommonOps_DDRM.multRows(Arrays.copyOf(y, count()), work);
    return hermitian(CommonOps_DDRM.mult(columns, work, null).data).data;
  }

  /**
   * Sets the top left of {@code out} to tr(Vₖ·P·Vₗ·P) = 2·|vₖ*·P·vₗ|². The real part of vₖ*·P·vₗ is
   * symmetric and the imaginary part antisymmetric, so one real product holds both.
   */
  void gram(DMatrixRMaj metric, DMatrixRMaj out) {
    CommonOps_DDRM.mult(0.5, rows, hermitian(metric.data), work);
    DMatrixRMaj sum = CommonOps_DDRM.mult(work, turned, null);
    for (int k = 0; k < count(); k++) {
      for (int l = 0; l < count(); l++) {
        double one = sum.unsafe_get(k, l);
        double other = sum.unsafe_get(l, k);
        out.unsafe_set(k, l, one * one + other * other);
      }
    }
  }
}
