package org.punctum.core.sdp;

import java.util.Arrays;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.LinearSolverFactory_DDRM;
import org.ejml.interfaces.linsol.LinearSolverDense;

/**
 * The dual of PhaseLift, which has L + 1 variables where the primal has N²: minimise ρ·τ − b·y with
 * I − Σ yₗ·vₗ·vₗ* ⪰ 0 and ‖y‖ ≤ τ ≤ P. The last variable is τ, and X is the first cone's dual.
 *
 * @see NoiseBall#penalty
 */
final class DenseProgram implements ConeProgram {
  static final int MATRIX = 0;
  private static final int BALL = 1;
  private static final int CAP = 2;

  /** Keeps the normal matrix definite when the vₗ·vₗ* are linearly dependent, as past L = N². */
  private static final double REGULARISATION = 1e-14;

  private final DenseMeasurements measurements;
  private final double[] intensities;
  private final double radius;
  private final int count;
  private final SemidefiniteCone matrix;
  private final LorentzCones ball;
  private final LorentzCones cap;
  private final DMatrixRMaj normal;
  private final LinearSolverDense<DMatrixRMaj> cholesky;

  DenseProgram(DenseMeasurements measurements, double[] intensities, double radius) {
    this.measurements = measurements;
    this.intensities = intensities;
    this.radius = radius;
    count = measurements.count();
    matrix = new SemidefiniteCone(measurements.order());
    ball = new LorentzCones(1, count + 1, 1);
    cap = new LorentzCones(1, 1, 1);
    normal = new DMatrixRMaj(count + 1, count + 1);
    cholesky = LinearSolverFactory_DDRM.symmPosDef(count + 1);
  }

  @Override
  public List<Cone> cones() {
    return List.of(matrix, ball, cap);
  }

  @Override
  public double[] cost() {
    double[] cost = Arrays.copyOf(intensities, count + 1);
    Vectors.scale(cost, -1);
    cost[count] = radius;
    return cost;
  }

  @Override
  public void start(double[] x, double[][] slack, double[][] dual) {
    for (int i = 0; i < matrix.size(); i += measurements.order() + 1) {
      slack[MATRIX][i] = 1;
      dual[MATRIX][i] = 1;
    }
    x[count] = Math.sqrt(count);
    slack[BALL][0] = x[count];
    slack[CAP][0] = NoiseBall.penalty(count) - x[count];
    dual[BALL][0] = radius + ball.degree() / slack[BALL][0];
    dual[CAP][0] = cap.degree() / slack[CAP][0];
  }

  @Override
  public void slackStep(double[] dx, double[][] out) {
    System.arraycopy(measurements.adjoint(dx), 0, out[MATRIX], 0, matrix.size());
    Vectors.scale(out[MATRIX], -1);
    out[BALL][0] = dx[count];
    System.arraycopy(dx, 0, out[BALL], 1, count);
    out[CAP][0] = -dx[count];
  }

  @Override
  public void adjoint(double[][] z, double[] out) {
    double[] measured = measurements.apply(z[MATRIX]);
    for (int l = 0; l < count; l++) {
      out[l] = z[BALL][l + 1] - measured[l];
    }
    out[count] = z[BALL][0] - z[CAP][0];
  }

  @Override
  public boolean factor() {
    normal.zero();
    measurements.gram(matrix.metric(), normal);
    double[] axis = Arrays.copyOfRange(ball.axis(), 1, count + 2);
    axis[count] = ball.axis()[0];
    double curvature = ball.curvature(0);
    for (int k = 0; k <= count; k++) {
      for (int l = 0; l <= count; l++) {
        normal.data[k * (count + 1) + l] += 2 * curvature * axis[k] * axis[l];
      }
      normal.add(k, k, k < count ? curvature : cap.curvature(0) - curvature);
      normal.set(k, k, normal.get(k, k) * (1 + REGULARISATION));
    }
    return cholesky.setA(normal);
  }

  @Override
  public void solve(double[] v) {
    cholesky.solve(DMatrixRMaj.wrap(v.length, 1, v.clone()), DMatrixRMaj.wrap(v.length, 1, v));
  }
}
