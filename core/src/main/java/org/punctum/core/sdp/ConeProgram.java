package org.punctum.core.sdp;

import java.util.List;

/**
 * Minimise c·x with the slack h − G·x in a product of cones. Its dual is to maximise −h·z with Gᵀz
 * + c = 0 and z in the same cones. Slacks and duals hold one array for each cone.
 */
interface ConeProgram {
  List<Cone> cones();

  /** The vector c. */
  double[] cost();

  /** Fills in a start whose slack and dual are strictly inside the cones, with slack = h − G·x. */
  void start(double[] x, double[][] slack, double[][] dual);

  /** Sets {@code out} to −G·dx, the slack's response to a step. */
  void slackStep(double[] dx, double[][] out);

  /** Sets {@code out} to −Gᵀz, the adjoint of {@link #slackStep}. */
  void adjoint(double[][] z, double[] out);

  /** Factors Gᵀ·W⁻¹·W⁻ᵀ·G at the cones' current scaling. Returns false if it is singular. */
  boolean factor();

  /** Replaces a right-hand side by the solution of the factored system. */
  void solve(double[] v);
}
