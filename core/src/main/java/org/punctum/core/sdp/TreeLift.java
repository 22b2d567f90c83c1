package org.punctum.core.sdp;

import java.util.List;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.Samples;

/**
 * Minimises tr X over X ⪰ 0 with ‖A(X) − b‖ ≤ ρ, for Ψ and Φ, in O(N) an iteration.
 *
 * <p>Their measurements touch only the diagonal of X and its entries on a tree. Such a partial
 * matrix has a positive semidefinite completion exactly when each edge's 2×2 matrix is positive
 * semidefinite (Grone, Johnson, Sá and Wolkowicz, 1984), so one cone of order N becomes N − 1 of
 * order 2.
 */
public final class TreeLift {
  /**
   * A ball this small beside ‖b‖ may hold only the rounding of floats: try the exact program first.
   */
  private static final double ROUNDING = 1e-7;

  private TreeLift() {}

  /**
   * Returns a signal with one entry more than there are blocks.
   *
   * @param frames for each mask, the blocks' intensities; NaN and infinite values are lost
   */
  public static SdpSolution solve(Tree tree, MaskSet masks, List<Samples> frames, NoiseBall ball) {
    return solve(tree, masks, frames, ball, InteriorPoint.MAX_ITERATIONS);
  }

  static SdpSolution solve(
      Tree tree, MaskSet masks, List<Samples> frames, NoiseBall ball, int maxIterations) {
    if (masks.stepped() || frames.size() != masks.count()) {
      throw new IllegalArgumentException("each frame needs a mask that measures amplitudes");
    }
    TreeMeasurements measurements = new TreeMeasurements(tree, masks, frames);
    double size = Vectors.norm(measurements.intensities());
    double radius = ball.radius(measurements.count()) / measurements.intensityUnit();
    if (size == 0 || radius >= size) {
      return SdpSolution.zero(measurements.blocks() + 1);
    }
    if (radius > ROUNDING * size) {
      return solve(
          measurements, radius, NoiseBall.penalty(measurements.count()), size, maxIterations);
    }
    // With no ball the duals stay as large as the penalty, and so does their rounding.
    double penalty = NoiseBall.penalty(measurements.count()) / 30;
    TreeMeasurements weighted = new TreeMeasurements(tree, masks, frames).equilibrate();
    SdpSolution exact = solve(weighted, 0, penalty, size, maxIterations);
    if (exact.report().converged()) {
      return exact;
    }
    SdpSolution plain = solve(measurements, radius, penalty, size, maxIterations);
    return plain.report().shortfall() < exact.report().shortfall() ? plain : exact;
  }

  private static SdpSolution solve(
      TreeMeasurements measurements,
      double radius,
      double penalty,
      double size,
      int maxIterations) {
    int blocks = measurements.blocks();
    InteriorPoint.Result result =
        InteriorPoint.solve(
            new TreeProgram(measurements, radius, penalty), Math.sqrt(blocks + 1.0), maxIterations);
    TreeMatrix matrix = new TreeMatrix(measurements.tree(), blocks, result.x());
    double primalResidual = Math.max(0, measurements.distance(result.x()) - radius) / size;
    return SdpSolution.of(
        matrix.principalVector(),
        matrix.trace(),
        measurements.matrixUnit(),
        result,
        primalResidual,
        result.residual());
  }
}
