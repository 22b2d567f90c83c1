package org.punctum.core.sdp;

/**
 * A product of cones {(v0, v1) : ‖v1‖ ≤ v0} of one dimension. Dimension 1 is the half-line, and
 * dimension 4 the positive semidefinite 2×2 Hermitian matrices.
 *
 * <p>With J = diag(1, −I), the scaling is W = η·[w0, w1ᵀ; w1, I + w1·w1ᵀ/(1 + w0)] for a vector
 * with wᵀJw = 1, so that W⁻² = (2·Jw·(Jw)ᵀ − J)/η² (Alizadeh and Goldfarb, "Second-order cone
 * programming", 2003).
 */
final class LorentzCones implements Cone {
  private final int dimension;
  private final double weight;
  private final double[] axis;
  private final double[] inverseEta;
  private final double[] point;

  /** √(λᵀJλ) of each cone. */
  private final double[] pointNorm;

  /** Each cone counts {@code weight} times on the central path, to balance one against many. */
  LorentzCones(int count, int dimension, double weight) {
    this.dimension = dimension;
    this.weight = weight;
    axis = new double[count * dimension];
    inverseEta = new double[count];
    point = new double[count * dimension];
    pointNorm = new double[count];
  }

  /** The vectors Jw, one after another. */
  double[] axis() {
    return axis;
  }

  /** The factor 1/η² of one cone's W⁻². */
  double curvature(int cone) {
    return inverseEta[cone] * inverseEta[cone];
  }

  @Override
  public int size() {
    return point.length;
  }

  @Override
  public double degree() {
    return weight * pointNorm.length;
  }

  @Override
  public double[] point() {
    return point;
  }

  @Override
  public boolean rescale(double[] slack, double[] dual) {
    for (int cone = 0, at = 0; at < point.length; cone++, at += dimension) {
      double slackNorm = hyperbolicNorm(slack, at);
      double dualNorm = hyperbolicNorm(dual, at);
      if (!(slackNorm > 0 && dualNorm > 0)) {
        return false;
      }
      double toSlack = 1 / slackNorm;
      double toDual = 1 / dualNorm;
      double s0 = slack[at] * toSlack;
      double z0 = dual[at] * toDual;
      double gamma = Math.sqrt((1 + s0 * z0 + tailDot(slack, dual, at) * toSlack * toDual) / 2);
      pointNorm[cone] = Math.sqrt(slackNorm * dualNorm);
      inverseEta[cone] = pointNorm[cone] * toSlack;
      double toAxis = 0.5 / gamma;
      double toPoint = pointNorm[cone] / (s0 + z0 + 2 * gamma);
      axis[at] = (s0 + z0) * toAxis;
      point[at] = gamma * pointNorm[cone];
      for (int i = at + 1; i < at + dimension; i++) {
        double s = slack[i] * toSlack;
        double z = dual[i] * toDual;
        axis[i] = (z - s) * toAxis;
        point[i] = ((gamma + z0) * s + (gamma + s0) * z) * toPoint;
      }
    }
    return true;
  }

  @Override
  public void scaleSlack(double[] v) {
    for (int cone = 0, at = 0; at < v.length; cone++, at += dimension) {
      double along = tailDot(axis, v, at);
      double shift = v[at] + along / (1 + axis[at]);
      v[at] = (axis[at] * v[at] + along) * inverseEta[cone];
      for (int i = at + 1; i < at + dimension; i++) {
        v[i] = (v[i] + shift * axis[i]) * inverseEta[cone];
      }
    }
  }

  /** W is symmetric. */
  @Override
  public void unscaleDual(double[] v) {
    scaleSlack(v);
  }

  @Override
  public void correct(double mu, double[] slackStep, double[] dualStep, double[] out) {
    for (int cone = 0, at = 0; at < out.length; cone++, at += dimension) {
      double head = weight * mu - slackStep[at] * dualStep[at] - tailDot(slackStep, dualStep, at);
      for (int i = at + 1; i < at + dimension; i++) {
        out[i] = -slackStep[at] * dualStep[i] - dualStep[at] * slackStep[i];
      }
      out[at] = (point[at] * head - tailDot(point, out, at)) / (pointNorm[cone] * pointNorm[cone]);
      double inverse = 1 / point[at];
      for (int i = at + 1; i < at + dimension; i++) {
        out[i] = (out[i] - out[at] * point[i]) * inverse;
      }
    }
  }

  /** Applies the automorphism that takes λ to e, where the limit is plain to see. */
  @Override
  public double stepLimit(double[] step) {
    double steepest = 0;
    for (int cone = 0, at = 0; at < step.length; cone++, at += dimension) {
      double inverse = 1 / pointNorm[cone];
      double head = (point[at] * step[at] - tailDot(point, step, at)) * inverse;
      double shift = (head + step[at]) / (point[at] + pointNorm[cone]);
      double tail = 0;
      for (int i = at + 1; i < at + dimension; i++) {
        double value = step[i] - shift * point[i];
        tail += value * value;
      }
      steepest = Math.max(steepest, (Math.sqrt(tail) - head) * inverse);
    }
    return 1 / steepest;
  }

  /** √(vᵀJv), which is zero or NaN outside the cone's interior. */
  private double hyperbolicNorm(double[] v, int at) {
    double tail = Math.sqrt(tailDot(v, v, at));
    return v[at] > 0 ? Math.sqrt((v[at] - tail) * (v[at] + tail)) : 0;
  }

  private double tailDot(double[] a, double[] b, int at) {
    double sum = 0;
    for (int i = at + 1; i < at + dimension; i++) {
      sum += a[i] * b[i];
    }
    return sum;
  }
}
