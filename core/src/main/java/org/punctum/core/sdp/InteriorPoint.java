package org.punctum.core.sdp;

import java.util.List;

/**
 * A primal–dual path-following method for a {@link ConeProgram}, with Nesterov–Todd scaling and
 * Mehrotra's predictor and corrector (Vandenberghe, "The CVXOPT linear and quadratic cone program
 * solvers", 2010). The slack is feasible throughout; the dual becomes so.
 */
final class InteriorPoint {
  static final int MAX_ITERATIONS = 100;

  /** The relative gap and dual residual at which the method stops. */
  private static final double TARGET = 1e-8;

  private static final int MAX_REFINEMENTS = 3;
  private static final double FRACTION_TO_BOUNDARY = 0.98;

  /**
   * The last iterate.
   *
   * @param gap s·z, over the size of the objective
   * @param residual ‖Gᵀz + c‖, over the scale that the program gave
   */
  record Result(double[] x, double[][] dual, int iterations, double gap, double residual) {}

  private record Lengths(double slack, double dual) {}

  private final ConeProgram program;
  private final List<Cone> cones;
  private final double[] cost;
  private final double residualScale;
  private final double[] x;
  private final double[] dx;
  private final double[][] slack;
  private final double[][] dual;
  private final double[][] slackStep;
  private final double[][] dualStep;

  /** The dual after a full step. */
  private final double[][] nextDual;

  private final double[] error;
  private final double[][] scratch;

  private InteriorPoint(ConeProgram program, double residualScale) {
    this.program = program;
    this.residualScale = residualScale;
    cones = program.cones();
    cost = program.cost();
    x = new double[cost.length];
    dx = new double[cost.length];
    slack = allocate();
    dual = allocate();
    slackStep = allocate();
    dualStep = allocate();
    nextDual = allocate();
    error = new double[cost.length];
    scratch = allocate();
    program.start(x, slack, dual);
  }

  static Result solve(ConeProgram program, double residualScale, int maxIterations) {
    InteriorPoint method = new InteriorPoint(program, residualScale);
    Result result = method.result(0);
    while (Math.max(result.gap(), result.residual()) > TARGET
        && result.iterations() < maxIterations
        && method.step(result)) {
      result = method.result(result.iterations() + 1);
    }
    return result;
  }

  private Result result(int iterations) {
    double gap = complementarity() / Math.max(1, Math.abs(Vectors.dot(cost, x)));
    return new Result(x, dual, iterations, gap, residual(dual));
  }

  /** Leaves −(Gᵀz + c) in {@code error}, and returns its relative size. */
  private double residual(double[][] z) {
    program.adjoint(z, error);
    Vectors.add(error, -1, cost);
    return Vectors.norm(error) / residualScale;
  }

  /** Returns false, with the iterate as it was, once rounding allows no further step. */
  private boolean step(Result current) {
    for (int k = 0; k < cones.size(); k++) {
      if (!cones.get(k).rescale(slack[k], dual[k])) {
        return false;
      }
    }
    if (!program.factor()) {
      return false;
    }
    predict();
    correct(centering() * complementarity() / cones.stream().mapToDouble(Cone::degree).sum());
    for (int i = 0; i < MAX_REFINEMENTS && residual(nextDual) > TARGET / 10; i++) {
      refine();
    }
    if (current.gap() <= TARGET && !(residual(nextDual) < current.residual() / 2)) {
      return false;
    }
    Lengths lengths = lengths(FRACTION_TO_BOUNDARY);
    if (!(lengths.slack() > 0 && lengths.dual() > 0)) {
      return false;
    }
    advance(lengths);
    return true;
  }

  /** The Newton step straight to μ = 0. */
  private void predict() {
    for (int i = 0; i < dx.length; i++) {
      dx[i] = -cost[i];
    }
    program.solve(dx);
    scaledSteps();
  }

  /** Mehrotra's σ: the cube of the share of the gap that the predictor would leave. */
  private double centering() {
    Lengths lengths = lengths(1);
    double left = 0;
    for (int k = 0; k < cones.size(); k++) {
      double[] point = cones.get(k).point();
      for (int i = 0; i < point.length; i++) {
        left +=
            (point[i] + lengths.slack() * slackStep[k][i])
                * (point[i] + lengths.dual() * dualStep[k][i]);
      }
    }
    return Math.pow(Math.min(1, Math.max(0, left / complementarity())), 3);
  }

  /** The step to the central path at μ, with the predictor's second-order term. */
  private void correct(double mu) {
    for (int k = 0; k < cones.size(); k++) {
      cones.get(k).correct(mu, slackStep[k], dualStep[k], scratch[k]);
      System.arraycopy(scratch[k], 0, dualStep[k], 0, scratch[k].length);
      cones.get(k).unscaleDual(dualStep[k]);
    }
    program.adjoint(dualStep, dx);
    Vectors.add(dx, -1, cost);
    program.solve(dx);
    scaledSteps();
    for (int k = 0; k < cones.size(); k++) {
      Vectors.add(dualStep[k], 1, scratch[k]);
      System.arraycopy(dualStep[k], 0, nextDual[k], 0, nextDual[k].length);
      cones.get(k).unscaleDual(nextDual[k]);
      Vectors.add(nextDual[k], 1, dual[k]);
    }
  }

  /** Iterative refinement: near the solution, the normal equations lose most of their digits. */
  private void refine() {
    program.solve(error);
    Vectors.add(dx, 1, error);
    program.slackStep(error, scratch);
    for (int k = 0; k < cones.size(); k++) {
      cones.get(k).scaleSlack(scratch[k]);
      Vectors.add(slackStep[k], 1, scratch[k]);
      Vectors.add(dualStep[k], -1, scratch[k]);
      cones.get(k).unscaleDual(scratch[k]);
      Vectors.add(nextDual[k], -1, scratch[k]);
    }
  }

  /** From dx, the scaled steps ds = −W⁻ᵀ·G·dx and dz = −λ − ds. */
  private void scaledSteps() {
    program.slackStep(dx, slackStep);
    for (int k = 0; k < cones.size(); k++) {
      cones.get(k).scaleSlack(slackStep[k]);
      double[] point = cones.get(k).point();
      for (int i = 0; i < point.length; i++) {
        dualStep[k][i] = -point[i] - slackStep[k][i];
      }
    }
  }

  private Lengths lengths(double fraction) {
    double slackLength = 1;
    double dualLength = 1;
    for (int k = 0; k < cones.size(); k++) {
      slackLength = Math.min(slackLength, fraction * cones.get(k).stepLimit(slackStep[k]));
      dualLength = Math.min(dualLength, fraction * cones.get(k).stepLimit(dualStep[k]));
    }
    return new Lengths(slackLength, dualLength);
  }

  private void advance(Lengths lengths) {
    Vectors.add(x, lengths.slack(), dx);
    program.slackStep(dx, slackStep);
    for (int k = 0; k < cones.size(); k++) {
      Vectors.add(slack[k], lengths.slack(), slackStep[k]);
      Vectors.scale(dual[k], 1 - lengths.dual());
      Vectors.add(dual[k], lengths.dual(), nextDual[k]);
    }
  }

  private double complementarity() {
    double sum = 0;
    for (int k = 0; k < cones.size(); k++) {
      sum += Vectors.dot(slack[k], dual[k]);
    }
    return sum;
  }

  private double[][] allocate() {
    return cones.stream().map(cone -> new double[cone.size()]).toArray(double[][]::new);
  }
}
