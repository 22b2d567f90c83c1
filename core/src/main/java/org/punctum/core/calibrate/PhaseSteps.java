package org.punctum.core.calibrate;

import java.util.Arrays;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.SingularOps_DDRM;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.punctum.core.block.NormalEquations;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.MaskSet;

/**
 * Estimates phase steps from the frames themselves.
 *
 * <p>A frame is A + C·cos δ + S·sin δ with images A, C and S. So the two principal components of
 * the frames place each frame at a point that is an affine image of (cos δ, sin δ) (Vargas, Quiroga
 * and Belenguer, Optics Letters 36, 2011). If the fringes take all phases equally, the points lie
 * on a circle. Otherwise they lie on an ellipse, which five distinct steps determine exactly. The
 * fit below is an ellipse that is drawn towards a circle, as strongly as the frames are noisy.
 *
 * <p>Negating all steps conjugates the result and fits as well. The sign is chosen that makes the
 * steps increase, on the whole.
 */
public final class PhaseSteps {
  /** The weight of the circle against the points, for each unit of relative noise power. */
  private static final double PULL = 1;

  private PhaseSteps() {}

  /** Throws a {@link Rejection} if the frames do not show their steps. */
  public static MaskSet estimate(FrameMoments moments) {
    int frames = moments.sums().length;
    if (frames < 3 || frames > MaskSet.MAX_COUNT) {
      throw new Rejection(
          "`phase-steps auto` needs from 3 to " + MaskSet.MAX_COUNT + " frames, not " + frames);
    }
    DMatrixRMaj covariance = moments.covariance();
    SingularValueDecomposition_F64<DMatrixRMaj> svd =
        DecompositionFactory_DDRM.svd(frames, frames, true, true, true);
    if (moments.count() < 2L * frames
        || !Arrays.stream(covariance.data).allMatch(Double::isFinite)
        || !svd.decompose(covariance)) {
      throw noFringes();
    }
    DMatrixRMaj axes = svd.getU(null, false);
    DMatrixRMaj powers = svd.getW(null);
    SingularOps_DDRM.descendingOrder(axes, false, powers, svd.getV(null, false), false);
    double noise = powers.get(2, 2);
    double major = powers.get(0, 0) - noise;
    double minor = powers.get(1, 1) - noise;
    if (!(minor > noise && minor > 1e-6 * major)) {
      throw noFringes();
    }
    double[] x = new double[frames];
    double[] y = new double[frames];
    Arrays.setAll(x, m -> axes.get(m, 0));
    Arrays.setAll(y, m -> axes.get(m, 1) * Math.sqrt(minor / major));
    try {
      return MaskSet.phaseSteps(fromFirst(angles(x, y, PULL * noise / major / frames + 1e-9)));
    } catch (UsageException tooClose) {
      throw noFringes();
    }
  }

  /** Fits (1 + a)x² + 2bxy + (1 − a)y² + dx + ey + f = 0, and maps the ellipse to a circle. */
  private static double[] angles(double[] x, double[] y, double pull) {
    NormalEquations equations = new NormalEquations(5);
    for (int m = 0; m < x.length; m++) {
      double[] row = {x[m], y[m], 1, x[m] * x[m] - y[m] * y[m], 2 * x[m] * y[m]};
      equations.add(row, -(x[m] * x[m] + y[m] * y[m]), 1);
    }
    double weight = Math.max(pull, 1e-6 / x.length);
    equations.add(new double[] {0, 0, 0, 1, 0}, 0, weight);
    equations.add(new double[] {0, 0, 0, 0, 1}, 0, weight);
    double[] conic = new double[5];
    if (!equations.solve(conic) || Math.hypot(conic[3], conic[4]) >= 1) {
      throw noFringes();
    }
    double a = conic[3];
    double b = conic[4];
    double determinant = 1 - a * a - b * b;
    double centerX = (b * conic[1] - (1 - a) * conic[0]) / (2 * determinant);
    double centerY = (b * conic[0] - (1 + a) * conic[1]) / (2 * determinant);
    double[] angles = new double[x.length];
    for (int m = 0; m < x.length; m++) {
      double dx = x[m] - centerX;
      double dy = y[m] - centerY;
      angles[m] = Math.atan2(Math.sqrt(determinant) * dy, (1 + a) * dx + b * dy);
    }
    return angles;
  }

  /** Degrees from the first frame on, each step within half a turn of the one before. */
  private static double[] fromFirst(double[] angles) {
    double[] degrees = new double[angles.length];
    for (int m = 1; m < angles.length; m++) {
      degrees[m] =
          degrees[m - 1] + Math.IEEEremainder(Math.toDegrees(angles[m] - angles[m - 1]), 360);
    }
    double sign = degrees[angles.length - 1] < 0 ? -1 : 1;
    return Arrays.stream(degrees).map(step -> sign * step + 0.0).toArray();
  }

  private static Rejection noFringes() {
    return new Rejection(
        "the phase steps cannot be estimated, since the frames show no fringes that move by three"
            + " distinct steps; give the steps in degrees");
  }
}
