package org.punctum.core.sdp;

import java.util.Arrays;

/**
 * Minimises tr X over X ⪰ 0 with ‖(vₗ*·X·vₗ)ₗ − b‖ ≤ ρ, for any L vectors of length N (Candès,
 * Strohmer and Voroninski, "PhaseLift", 2013). An iteration costs O((L + N)³).
 */
public final class PhaseLift {
  private PhaseLift() {}

  /** The intensities must be finite, one for each vector; leave a lost one out with its vector. */
  public static SdpSolution solve(
      MeasurementVectors vectors, double[] intensities, NoiseBall ball) {
    vectors.requireOneEach(intensities);
    double unit = Vectors.rms(intensities);
    double size = Math.sqrt(intensities.length);
    double radius = ball.radius(intensities.length) / unit;
    if (unit == 0 || radius >= size) {
      return SdpSolution.zero(vectors.length());
    }
    double[] scaled = Arrays.stream(intensities).map(value -> value / unit).toArray();
    DenseMeasurements measurements = new DenseMeasurements(vectors);
    InteriorPoint.Result result =
        InteriorPoint.solve(
            new DenseProgram(measurements, scaled, radius), size, InteriorPoint.MAX_ITERATIONS);

    double[] symmetric = result.dual()[DenseProgram.MATRIX];
    double[] misfit = measurements.apply(symmetric);
    Vectors.add(misfit, -1, scaled);
    Hermitian matrix = new Hermitian(measurements.hermitian(symmetric));
    double matrixUnit = unit / measurements.throughput();
    // The method ran on the dual program, whose slack is feasible by construction.
    double primalResidual = Math.max(result.residual(), (Vectors.norm(misfit) - radius) / size);
    return SdpSolution.of(
        matrix.principalVector(), matrix.trace(), matrixUnit, result, primalResidual, 0);
  }
}
