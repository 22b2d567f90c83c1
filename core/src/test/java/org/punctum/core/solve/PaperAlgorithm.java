package org.punctum.core.solve;

import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.punctum.core.optics.Ensemble;

/**
 * The algorithm of Pohl, Yang and Boche (2014), section 3.1, as it is printed. It shares no
 * arithmetic with the product, which makes it the oracle for the tuned solvers.
 */
public final class PaperAlgorithm {
  private static final Complex ALPHA = new Complex(Math.sqrt((1 - 1 / Math.sqrt(3)) / 2));
  private static final Complex BETA =
      ComplexUtils.polar2Complex(Math.sqrt((1 + 1 / Math.sqrt(3)) / 2), 5 * Math.PI / 4);
  private static final Complex[][] MASKS = {
    {ALPHA, BETA}, {BETA, ALPHA}, {ALPHA, BETA.negate()}, {BETA.negate(), ALPHA}
  };

  private PaperAlgorithm() {}

  /** Returns the N entries, given b[m][n], the intensity of block n through mask m. */
  public static Complex[] reconstruct(Ensemble ensemble, double[][] b) {
    Complex[] x = new Complex[b[0].length + 1];
    // Step 1: block n is (x[0], x[n + 1]) for Ψ, and (x[n], x[n + 1]) for Φ.
    for (int n = 0; n < b[0].length; n++) {
      // Step 2: Q = (3/2) Σ b (a a* − I/3).
      double q11 = 0;
      double q22 = 0;
      Complex q21 = Complex.ZERO;
      for (int m = 0; m < 4; m++) {
        Complex[] a = MASKS[m];
        q11 += 1.5 * b[m][n] * (a[0].abs() * a[0].abs() - 1.0 / 3);
        q22 += 1.5 * b[m][n] * (a[1].abs() * a[1].abs() - 1.0 / 3);
        q21 = q21.add(a[1].multiply(a[0].conjugate()).multiply(1.5 * b[m][n]));
      }
      // Step 3: the block is √λ·u for the top eigenpair of Q, and u is along (λ − Q22, Q21).
      double lambda = (q11 + q22) / 2 + Math.hypot((q11 - q22) / 2, q21.abs());
      double scale = Math.sqrt(Math.max(lambda, 0)) / Math.hypot(lambda - q22, q21.abs());
      if (n == 0) {
        x[0] = new Complex(scale * (lambda - q22));
      }
      // Step 4: the block takes the phase that its first entry already has.
      Complex shared = x[ensemble == Ensemble.PSI ? 0 : n];
      x[n + 1] = q21.multiply(scale).multiply(ComplexUtils.polar2Complex(1, shared.getArgument()));
    }
    return x;
  }
}
