package org.punctum.core.sdp;

import java.io.Serializable;
import java.util.Locale;

/**
 * How well a semidefinite program was solved.
 *
 * @param trace tr X, the objective
 * @param primalResidual how far A(X) lies outside the ball, over ‖b‖
 * @param dualResidual how far the dual point is from feasible, relatively
 * @param gap the duality gap, over the objective
 * @param rankOneDistance 1 − λmax/tr X, the share of the trace that the signal leaves out
 */
public record SdpReport(
    int iterations,
    double trace,
    double primalResidual,
    double dualResidual,
    double gap,
    double rankOneDistance)
    implements Serializable {
  /** The largest residuals and gap that count as converged. Floats round by a tenth of this. */
  public static final double TOLERANCE = 1e-6;

  /** The report for X = 0, which is the solution whenever b lies within the radius of zero. */
  static final SdpReport ZERO = new SdpReport(0, 0, 0, 0, 0, 0);

  public boolean converged() {
    return shortfall() <= TOLERANCE;
  }

  double shortfall() {
    return Math.max(gap, Math.max(primalResidual, dualResidual));
  }

  /** One line with all the figures, for a signal's reason. */
  public String describe() {
    return String.format(
        Locale.ROOT,
        "the semidefinite program %s after %d iterations (primal residual %.1e, dual residual %.1e,"
            + " duality gap %.1e, distance from rank one %.1e)",
        verdict(),
        iterations,
        primalResidual,
        dualResidual,
        gap,
        rankOneDistance);
  }

  private String verdict() {
    if (converged()) {
      return "converged";
    }
    return dualResidual <= TOLERANCE && gap <= TOLERANCE
        ? "did not converge: it found no fit within the noise, and gave the closest"
        : "did not converge";
  }
}
