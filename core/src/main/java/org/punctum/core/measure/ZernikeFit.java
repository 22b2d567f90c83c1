package org.punctum.core.measure;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.punctum.core.contract.Rejection;

/**
 * The first Zernike terms of a map, by least squares in which all pixels count alike, so that they
 * do not depend on the illumination.
 *
 * @param coefficients in radians rms, from Noll's term 1 on
 * @param sigmas their standard deviations from the pixels' noise; NaN if that is unknown
 */
public record ZernikeFit(double[] coefficients, double[] sigmas) {
  static final ZernikeFit NONE = new ZernikeFit(new double[0], new double[0]);

  /** Past this condition number of the normal equations, rounding shows in the coefficients. */
  private static final double MAX_CONDITION = 1e9;

  /** With G = ZᵀZ, the coefficients are G⁻¹Zᵀφ, and their covariance is G⁻¹(ZᵀVZ)G⁻¹. */
  static ZernikeFit of(PhaseMap map, Circle circle, int terms) {
    ZernikeBasis basis = new ZernikeBasis(map.shape(), circle, terms);
    DMatrixRMaj inverse = basis.gram(indicator(map));
    if (!(NormOps_DDRM.conditionP2(inverse) < MAX_CONDITION) || !CommonOps_DDRM.invert(inverse)) {
      throw new Rejection(
          "its pupil covers too little of a circle to tell %s Zernike terms apart; lower `zernike`"
              .formatted(terms));
    }
    DMatrixRMaj spread = CommonOps_DDRM.mult(inverse, basis.gram(map.variance()), null);
    DMatrixRMaj covariance = CommonOps_DDRM.mult(spread, inverse, null);
    boolean known = Arrays.stream(map.variance()).noneMatch(Double::isNaN);
    double[] sigmas = new double[terms];
    Arrays.setAll(sigmas, j -> known ? Math.sqrt(Math.max(0, covariance.get(j, j))) : Double.NaN);
    return new ZernikeFit(
        CommonOps_DDRM.mult(inverse, basis.project(map.radians()), null).data, sigmas);
  }

  /** Returns the best coefficients even where terms cannot be told apart, as on a single row. */
  static double[] nearest(PhaseMap map, Circle circle, int terms) {
    ZernikeBasis basis = new ZernikeBasis(map.shape(), circle, terms);
    DMatrixRMaj gram = basis.gram(indicator(map));
    // This much more on the diagonal only settles what the pixels leave open.
    double ridge = 1e-13 * CommonOps_DDRM.trace(gram);
    CommonOps_DDRM.addEquals(gram, ridge, CommonOps_DDRM.identity(terms));
    DMatrixRMaj coefficients = new DMatrixRMaj(terms, 1);
    CommonOps_DDRM.solve(gram, basis.project(map.radians()), coefficients);
    return coefficients.data;
  }

  private static double[] indicator(PhaseMap map) {
    double[] radians = map.radians();
    double[] weights = new double[radians.length];
    for (int i = 0; i < weights.length; i++) {
      weights[i] = Double.isNaN(radians[i]) ? 0 : 1;
    }
    return weights;
  }
}
