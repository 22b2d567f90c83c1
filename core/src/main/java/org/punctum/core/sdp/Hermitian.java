package org.punctum.core.sdp;

import java.util.Comparator;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/**
 * A dense Hermitian matrix H. EJML has no complex eigensolver, so it is held as the real symmetric
 * [Re H, −Im H; Im H, Re H], which has each of its eigenvalues twice.
 */
public final class Hermitian {
  private final int order;
  private final DMatrixRMaj embedded;

  /** The zero matrix. */
  public Hermitian(int order) {
    this(new DMatrixRMaj(2 * order, 2 * order));
  }

  Hermitian(DMatrixRMaj embedded) {
    this.order = embedded.numRows / 2;
    this.embedded = embedded;
  }

  /** Replaces a real symmetric matrix by the nearest that has the form of a Hermitian one. */
  static void project(DMatrixRMaj m) {
    int order = m.numRows / 2;
    for (int i = 0; i < order; i++) {
      for (int j = 0; j < order; j++) {
        double re = (m.unsafe_get(i, j) + m.unsafe_get(order + i, order + j)) / 2;
        double im = (m.unsafe_get(order + i, j) - m.unsafe_get(i, order + j)) / 2;
        m.unsafe_set(i, j, re);
        m.unsafe_set(order + i, order + j, re);
        m.unsafe_set(order + i, j, im);
        m.unsafe_set(i, order + j, -im);
      }
    }
  }

  /** Adds weight·v·v*, and returns this matrix. */
  public Hermitian addOuter(double weight, ComplexSamples v) {
    int[] support = IntStream.range(0, order).filter(i -> Complex.at(v, i).modulus() > 0).toArray();
    for (int i : support) {
      for (int j : support) {
        add(i, j, Complex.at(v, i).times(Complex.at(v, j).conjugate()).times(weight));
      }
    }
    return this;
  }

  /** Adds weight·I, and returns this matrix. */
  public Hermitian addIdentity(double weight) {
    for (int i = 0; i < order; i++) {
      add(i, i, new Complex(weight, 0));
    }
    return this;
  }

  private void add(int row, int column, Complex value) {
    embedded.add(row, column, value.re());
    embedded.add(order + row, order + column, value.re());
    embedded.add(order + row, column, value.im());
    embedded.add(row, order + column, -value.im());
  }

  public Complex get(int row, int column) {
    return new Complex(embedded.get(row, column), embedded.get(order + row, column));
  }

  public double trace() {
    return CommonOps_DDRM.trace(embedded) / 2;
  }

  /** The Frobenius norm. */
  public double norm() {
    return NormOps_DDRM.normF(embedded) / Math.sqrt(2);
  }

  public ComplexSamples times(ComplexSamples v) {
    ComplexSamples product = ComplexSamples.allocate(Precision.DOUBLE, order);
    for (int i = 0; i < order; i++) {
      Complex sum = Complex.ZERO;
      for (int j = 0; j < order; j++) {
        sum = sum.plus(get(i, j).times(Complex.at(v, j)));
      }
      product.set(i, sum.re(), sum.im());
    }
    return product;
  }

  /** The eigenvalues, from the least. */
  public double[] eigenvalues() {
    EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(false);
    double[] doubled =
        IntStream.range(0, 2 * order)
            .mapToDouble(i -> eigen.getEigenvalue(i).real)
            .sorted()
            .toArray();
    return IntStream.range(0, order).mapToDouble(i -> doubled[2 * i]).toArray();
  }

  /** Returns √λ·u for the top eigenpair, with u[0] real and not negative; zero if λ is negative. */
  public ComplexSamples principalVector() {
    EigenDecomposition_F64<DMatrixRMaj> eigen = decompose(true);
    int top =
        IntStream.range(0, 2 * order)
            .boxed()
            .max(Comparator.comparingDouble(i -> eigen.getEigenvalue(i).real))
            .orElseThrow();
    double[] u = eigen.getEigenVector(top).data;
    double length = Math.sqrt(Math.max(0, eigen.getEigenvalue(top).real));
    Complex factor = Complex.polar(length, -Math.atan2(u[order], u[0]));
    ComplexSamples vector = ComplexSamples.allocate(Precision.DOUBLE, order);
    for (int i = 0; i < order; i++) {
      Complex entry = new Complex(u[i], u[order + i]).times(factor);
      vector.set(i, entry.re(), i == 0 ? 0 : entry.im());
    }
    return vector;
  }

  private EigenDecomposition_F64<DMatrixRMaj> decompose(boolean vectors) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(2 * order, vectors, true);
    if (!eigen.decompose(embedded.copy())) {
      throw new IllegalArgumentException("the matrix has no eigenvalues: it is not finite");
    }
    return eigen;
  }
}
