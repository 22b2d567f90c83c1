package org.punctum.core.theory;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.punctum.core.optics.Complex;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.signal.ComplexSamples;

/**
 * The Hermitian matrices that the lifted measurements A(X) = (vₗ*·X·vₗ)ₗ cannot see, found by dense
 * singular value decompositions (the paper's Lemma 5.3 and Theorem 5.4).
 */
public final class NullSpace {
  private NullSpace() {}

  /** Its real dimension, N² less the rank of A. For Ψ and Φ that is N² − (3N − 2). */
  public static int dimension(MeasurementVectors vectors) {
    DMatrixRMaj gram = new DMatrixRMaj(vectors.count(), vectors.count());
    for (int l = 0; l < vectors.count(); l++) {
      double[] row = vectors.intensities(vectors.get(l));
      System.arraycopy(row, 0, gram.data, l * row.length, row.length);
    }
    double[] values = SingularOps_DDRM.singularValues(gram);
    int rank = 0;
    while (rank < values.length && values[rank] > DualCertificate.TOLERANCE * values[0]) {
      rank++;
    }
    return vectors.length() * vectors.length() - rank;
  }

  /** Whether it meets the tangent space T = {x·y* + y·x*} only in zero. */
  public static boolean isInjectiveOnTangent(MeasurementVectors vectors, ComplexSamples signal) {
    return tangentMargin(vectors, signal) > DualCertificate.TOLERANCE;
  }

  /**
   * The least singular value of y ↦ A(x·y* + y·x*) over the largest, leaving out y = i·x, which
   * gives the zero matrix. The smaller it is, the more noise is amplified.
   */
  public static double tangentMargin(MeasurementVectors vectors, ComplexSamples signal) {
    int length = vectors.length();
    DMatrixRMaj map = new DMatrixRMaj(Math.max(vectors.count(), 2 * length), 2 * length);
    for (int l = 0; l < vectors.count(); l++) {
      Complex amplitude = vectors.amplitude(l, signal);
      for (int n = 0; n < length; n++) {
        Complex slope = amplitude.times(Complex.at(vectors.get(l), n));
        map.set(l, n, slope.re());
        map.set(l, length + n, slope.im());
      }
    }
    double[] values = SingularOps_DDRM.singularValues(map);
    return values[0] == 0 ? 0 : values[2 * length - 2] / values[0];
  }
}
