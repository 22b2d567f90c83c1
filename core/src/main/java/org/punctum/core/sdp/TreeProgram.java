package org.punctum.core.sdp;

import java.util.Arrays;
import java.util.List;

/**
 * Minimise tr X + P·(t − ρ) over the unknowns of a {@link TreeMatrix} and t, with every block's 2×2
 * matrix positive semidefinite, ‖A(X) − b‖ ≤ t and t ≥ ρ. The last variable is t − ρ.
 *
 * <p>The normal equations are a tree plus the ball's term of rank one, and so are solved in O(N) by
 * {@link TreeCholesky} and the Sherman–Morrison formula.
 *
 * @see NoiseBall#penalty
 */
final class TreeProgram implements ConeProgram {
  private static final int BLOCKS = 0;
  private static final int BALL = 1;
  private static final int EXCESS = 2;

  private final TreeMeasurements measurements;
  private final Tree tree;
  private final int blocks;
  private final double radius;
  private final double penalty;

  /** Where t − ρ lies among the variables. */
  private final int last;

  /** The k of each block's Lorentz vector. */
  private final double[] balance;

  private final LorentzCones blockCones;
  private final LorentzCones ball;
  private final LorentzCones excess;
  private final TreeCholesky cholesky;

  /** The ball's direction u = Aᵀ·(Jw)₁, and the tree's solution for it. */
  private final double[] direction;

  private final double[] solvedDirection;
  private double excessPivot;
  private double excessCoupling;
  private double rankOneWeight;

  TreeProgram(TreeMeasurements measurements, double radius, double penalty) {
    this.measurements = measurements;
    this.radius = radius;
    this.penalty = penalty;
    tree = measurements.tree();
    blocks = measurements.blocks();
    last = TreeMatrix.unknownCount(blocks);
    balance = measurements.amplitudeRatios(radius);
    blockCones = new LorentzCones(blocks, 4, 1);
    ball = new LorentzCones(1, measurements.intensities().length, blocks);
    excess = new LorentzCones(1, 1, blocks);
    cholesky = new TreeCholesky(tree, blocks);
    direction = new double[last + 1];
    solvedDirection = new double[last + 1];
  }

  @Override
  public List<Cone> cones() {
    return List.of(blockCones, ball, excess);
  }

  @Override
  public double[] cost() {
    double[] cost = identity();
    cost[last] = penalty;
    return cost;
  }

  @Override
  public void start(double[] x, double[][] slack, double[][] dual) {
    System.arraycopy(identity(), 0, x, 0, last);
    x[last] = 2 * Vectors.norm(measurements.misfit(x)) + 1;
    slackStep(x, slack);
    Vectors.add(slack[BALL], -1, measurements.intensities());
    slack[BALL][0] += radius;
    dual[BALL][0] = penalty / 2;
    dual[EXCESS][0] = penalty / 2;
    double mu = penalty / 2 * x[last] / blocks;
    for (int at = 0; at < 4 * blocks; at += 4) {
      dual[BLOCKS][at] = mu * slack[BLOCKS][at];
      dual[BLOCKS][at + 1] = -mu * slack[BLOCKS][at + 1];
    }
  }

  private double[] identity() {
    double[] x = new double[last + 1];
    for (int entry = 0; entry <= blocks; entry++) {
      x[TreeMatrix.diagonalAt(entry)] = 1;
    }
    return x;
  }

  /**
   * The matrix [p, w̄; w, z] is the Lorentz vector ((k·p + z/k)/2, (k·p − z/k)/2, Re w, Im w). Any
   * k gives the same cone, and one near √(z/p) keeps the smaller of p and z from being rounded
   * away.
   */
  @Override
  public void slackStep(double[] dx, double[][] out) {
    double[] cones = out[BLOCKS];
    for (int block = 0; block < blocks; block++) {
      int at = TreeMatrix.blockAt(block);
      double parent = dx[TreeMatrix.diagonalAt(tree.parent(block))] * balance[block];
      double child = dx[at + 2] / balance[block];
      cones[4 * block] = (parent + child) / 2;
      cones[4 * block + 1] = (parent - child) / 2;
      cones[4 * block + 2] = dx[at];
      cones[4 * block + 3] = dx[at + 1];
    }
    measurements.apply(dx, out[BALL]);
    out[BALL][0] = dx[last];
    out[EXCESS][0] = dx[last];
  }

  @Override
  public void adjoint(double[][] z, double[] out) {
    double[] cones = z[BLOCKS];
    out[0] = 0;
    for (int block = 0; block < blocks; block++) {
      int at = TreeMatrix.blockAt(block);
      out[at] = cones[4 * block + 2];
      out[at + 1] = cones[4 * block + 3];
      out[at + 2] = (cones[4 * block] - cones[4 * block + 1]) / (2 * balance[block]);
      out[TreeMatrix.diagonalAt(tree.parent(block))] +=
          (cones[4 * block] + cones[4 * block + 1]) * balance[block] / 2;
    }
    measurements.addAdjoint(z[BALL], out);
    out[last] = z[BALL][0] + z[EXCESS][0];
  }

  @Override
  public boolean factor() {
    cholesky.clear();
    addBlockCones();
    measurements.addGram(ball.curvature(0), cholesky);
    if (!cholesky.factor()) {
      return false;
    }
    eliminateExcess();
    return true;
  }

  private void addBlockCones() {
    double[] axis = blockCones.axis();
    double[] v = new double[4];
    for (int block = 0, at = 0; block < blocks; block++, at += 4) {
      v[0] = axis[at + 2];
      v[1] = axis[at + 3];
      v[2] = (axis[at] - axis[at + 1]) / (2 * balance[block]);
      v[3] = (axis[at] + axis[at + 1]) * balance[block] / 2;
      cholesky.addOuter(block, 2 * blockCones.curvature(block), v);
      cholesky.addNegativeDeterminant(block, blockCones.curvature(block));
    }
  }

  /** Eliminating t leaves the tree plus a multiple of u·uᵀ. */
  private void eliminateExcess() {
    double curvature = ball.curvature(0);
    double head = ball.axis()[0];
    excessPivot = curvature * (2 * head * head - 1) + excess.curvature(0);
    excessCoupling = 2 * curvature * head;
    double multiple = 2 * curvature * (excess.curvature(0) - curvature) / excessPivot;
    Arrays.fill(direction, 0);
    measurements.addAdjoint(ball.axis(), direction);
    System.arraycopy(direction, 0, solvedDirection, 0, last);
    cholesky.solve(solvedDirection);
    rankOneWeight = multiple / (1 + multiple * Vectors.dot(direction, solvedDirection));
  }

  @Override
  public void solve(double[] v) {
    Vectors.add(v, -excessCoupling * v[last] / excessPivot, direction);
    cholesky.solve(v);
    Vectors.add(v, -rankOneWeight * Vectors.dot(direction, v), solvedDirection);
    v[last] = (v[last] - excessCoupling * Vectors.dot(direction, v)) / excessPivot;
  }
}
