package org.punctum.core.sdp;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.punctum.core.signal.ComplexSamples;

/**
 * Minimises tr X over X ⪰ 0 with ‖(vₗ*·X·vₗ)ₗ − b‖ ≤ ρ, for any L vectors of length N (Candès,
 * Strohmer and Voroninski, "PhaseLift", 2013). An iteration costs O((L + N)³).
 */
public final class PhaseLift {
  private PhaseLift() {}

  /** The intensities must be finite, one for each vector; leave a lost one out with its vector. */
  public static SdpSolution solve(List<ComplexSamples> vectors, double[] intensities, Ball ball) {
    check(vectors, intensities);
    double unit = Vectors.rms(intensities);
    double size = Math.sqrt(intensities.length);
    double radius = ball.radius(intensities.length) / unit;
    if (unit == 0 || radius >= size) {
      return SdpSolution.zero(vectors.get(0).length());
    }
    double[] scaled = Arrays.stream(intensities).map(value -> value / unit).toArray();
    DenseMeasurements measurements = new DenseMeasurements(vectors);
    InteriorPoint.Result result =
        InteriorPoint.solve(
            new DenseProgram(measurements, scaled, radius), size, InteriorPoint.MAX_ITERATIONS);

    double[] symmetric = result.dual()[DenseProgram.MATRIX];
    double[] misfit = measurements.apply(symmetric);
    Vectors.add(misfit, -1, scaled);
    DMatrixRMaj matrix = measurements.hermitian(symmetric);
    double trace = CommonOps_DDRM.trace(matrix) / 2;
    double[] signal = principalVector(matrix);
    double matrixUnit = unit / measurements.throughput();
    // The method ran on the dual, whose slack is feasible by construction.
    SdpReport report =
        new SdpReport(
            result.iterations(),
            trace * matrixUnit,
            Math.max(result.residual(), (Vectors.norm(misfit) - radius) / size),
            0,
            result.gap(),
            Math.max(0, 1 - Vectors.dot(signal, signal) / trace));
    Vectors.scale(signal, Math.sqrt(matrixUnit));
    return SdpSolution.of(signal, report);
  }

  private static void check(List<ComplexSamples> vectors, double[] intensities) {
    if (vectors.isEmpty() || vectors.size() != intensities.length) {
      throw new IllegalArgumentException(
          "there are " + vectors.size() + " vectors for " + intensities.length + " intensities");
    }
    if (vectors.stream().anyMatch(vector -> vector.length() != vectors.get(0).length())) {
      throw new IllegalArgumentException("the vectors differ in length");
    }
    if (!Arrays.stream(intensities).allMatch(Double::isFinite)) {
      throw new IllegalArgumentException("an intensity is not finite");
    }
  }

  /** Returns √λ·u for the top eigenpair, turned so that its first entry is real. */
  private static double[] principalVector(DMatrixRMaj matrix) {
    EigenDecomposition_F64<DMatrixRMaj> eigen =
        DecompositionFactory_DDRM.eig(matrix.numRows, true, true);
    if (!eigen.decompose(matrix.copy())) {
      throw new IllegalStateException("the eigenvalues of a finite symmetric matrix diverged");
    }
    int top = 0;
    for (int i = 1; i < matrix.numRows; i++) {
      top = eigen.getEigenvalue(i).real > eigen.getEigenvalue(top).real ? i : top;
    }
    double[] u = eigen.getEigenVector(top).data;
    int length = u.length / 2;
    double phase = Math.atan2(u[length], u[0]);
    double[] signal = new double[u.length];
    for (int n = 0; n < length; n++) {
      signal[n] = u[n] * Math.cos(phase) + u[length + n] * Math.sin(phase);
      signal[length + n] = u[length + n] * Math.cos(phase) - u[n] * Math.sin(phase);
    }
    Vectors.scale(signal, Math.sqrt(eigen.getEigenvalue(top).real));
    return signal;
  }
}
