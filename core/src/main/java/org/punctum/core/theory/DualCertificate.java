package org.punctum.core.theory;

import java.util.Arrays;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.sdp.Hermitian;
import org.punctum.core.sdp.MeasurementVectors;
import org.punctum.core.sdp.Tree;
import org.punctum.core.signal.ComplexSamples;

/**
 * A matrix Y = Σ γₗ·vₗ·vₗ* with Y·x = 0 that is positive definite on the complement of x. With
 * {@link NullSpace#isInjectiveOnTangent}, it proves that x·x* is the only positive semidefinite
 * matrix with x's intensities (the paper's Lemma 5.1). Checking it is dense, and costs O(N³).
 *
 * @param weights the γₗ, in the order of the vectors
 * @param leakage ‖Y·x‖/‖x‖, over Y's largest eigenvalue: zero for a certificate
 * @param margin Y's second least eigenvalue over its largest: positive for a certificate
 */
public record DualCertificate(double[] weights, double leakage, double margin) {
  /** What rounding may leave of a zero. */
  static final double TOLERANCE = 1e-12;

  /**
   * Builds Y for Ψ or Φ as Theorem 5.2 does, the sum over the blocks of q·q* for a unit vector q
   * orthogonal to the block, and checks it.
   */
  public static DualCertificate of(Tree tree, ComplexSamples signal) {
    TightFrame frame = TightFrame.paper();
    MeasurementVectors vectors = MeasurementVectors.of(tree, MaskSet.paper(), signal.length());
    int blocks = signal.length() - 1;
    double[] weights = new double[vectors.count()];
    for (int block = 0; block < blocks; block++) {
      double[] expansion =
          frame.expand(
              orthogonal(Complex.at(signal, tree.parent(block)), Complex.at(signal, block + 1)));
      for (int mask = 0; mask < expansion.length; mask++) {
        weights[mask * blocks + block] = expansion[mask];
      }
    }
    return check(vectors, weights, signal);
  }

  /** Measures how well any weights certify a signal. */
  public static DualCertificate check(
      MeasurementVectors vectors, double[] weights, ComplexSamples signal) {
    Hermitian matrix = vectors.adjoint(weights);
    double[] eigenvalues = matrix.eigenvalues();
    double largest = Arrays.stream(eigenvalues).map(Math::abs).max().orElseThrow();
    double leakage = norm(matrix.times(signal)) / norm(signal);
    return new DualCertificate(weights.clone(), leakage / largest, eigenvalues[1] / largest);
  }

  /** If Y·x = 0 and only one eigenvalue is not positive, then that one is x's. */
  public boolean holds() {
    return leakage <= TOLERANCE && margin > TOLERANCE;
  }

  /** Any unit vector is orthogonal to a block of zeros. */
  private static ComplexSamples orthogonal(Complex p, Complex z) {
    double norm = Math.hypot(p.modulus(), z.modulus());
    return norm == 0
        ? ComplexSamples.of(new double[] {0, 1}, new double[2])
        : ComplexSamples.of(
            new double[] {-z.re() / norm, p.re() / norm},
            new double[] {z.im() / norm, -p.im() / norm});
  }

  private static double norm(ComplexSamples v) {
    double norm = 0;
    for (int i = 0; i < v.length(); i++) {
      norm = Math.hypot(norm, Complex.at(v, i).modulus());
    }
    return norm;
  }
}
