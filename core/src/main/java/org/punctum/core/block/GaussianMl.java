package org.punctum.core.block;

/**
 * Maximum likelihood under Gaussian noise, for the paper's masks and a known anchor r.
 *
 * <p>These masks turn an error Δ in Q into a sum of squares (2/3)·(‖Δ‖² + (tr Δ)²). That is least
 * if z has the phase of Q21, and ρ = |z| is the one non-negative root of ρ³ + (r² − Q22 − Q11/2)·ρ
 * − r·|Q21|/2. Cardano's formula for it needs a cube root or an arc cosine, which do not vectorise.
 * Newton's method does, and since the cubic is convex it descends straight to the root from the
 * larger of two estimates, between which the root lies.
 */
final class GaussianMl {
  /** The steps that all roots take together; the few that need more go on one by one. */
  private static final int COMMON_STEPS = 4;

  /** After a step of this relative size, the next would be lost in rounding. */
  private static final double SETTLED = 1e-7;

  /** Keeps Q21 = 0 from dividing by zero. Q is scaled to r = 1. */
  private static final double TINY = 1e-100;

  private final double[] linear = new double[BlockBatch.CAPACITY];
  private final double[] modulus = new double[BlockBatch.CAPACITY];
  private final double[] root = new double[BlockBatch.CAPACITY];
  private final double[] earlier = new double[BlockBatch.CAPACITY];

  void solve(Lifting lifting, double anchor, BlockBatch batch) {
    double unit = 1 / (anchor * anchor);
    double[] weights = new double[lifting.count()];
    for (int m = 0; m < weights.length; m++) {
      weights[m] = (lifting.dual(Lifting.Q22)[m] + lifting.dual(Lifting.Q11)[m] / 2) * unit;
    }
    batch.combine(weights, linear);
    batch.combine(lifting.dual(Lifting.RE), batch.re);
    batch.combine(lifting.dual(Lifting.IM), batch.im);
    findModulus(batch.re, batch.im, unit, batch.size);
    start(batch.size);
    for (int step = 0; step < COMMON_STEPS; step += 2) {
      descend(root, earlier, batch.size);
      descend(earlier, root, batch.size);
    }
    settle(batch.size);
    applyRoot(batch.re, batch.im, 1 / anchor, batch.size);
  }

  private void findModulus(double[] re, double[] im, double unit, int size) {
    for (int i = 0; i < size; i++) {
      modulus[i] = Math.sqrt(re[i] * re[i] + im[i] * im[i]) * unit + TINY;
    }
  }

  /** The amplitudes that the diagonal and Q21 give, each alone. */
  private void start(int size) {
    for (int i = 0; i < size; i++) {
      root[i] = Math.sqrt(Math.max(linear[i] - 0.5, modulus[i] * modulus[i]));
    }
  }

  private void descend(double[] from, double[] to, int size) {
    for (int i = 0; i < size; i++) {
      to[i] = newton(from[i], linear[i], modulus[i]);
    }
  }

  private void settle(int size) {
    for (int i = 0; i < size; i++) {
      if (earlier[i] - root[i] > SETTLED * root[i]) {
        settleOne(i);
      }
    }
  }

  private void settleOne(int i) {
    do {
      earlier[i] = root[i];
      root[i] = newton(root[i], linear[i], modulus[i]);
    } while (earlier[i] - root[i] > SETTLED * root[i]);
  }

  private static double newton(double root, double linear, double modulus) {
    double square = root * root;
    return (2 * square * root + 0.5 * modulus) / (3 * square + (1 - linear));
  }

  private void applyRoot(double[] re, double[] im, double unit, int size) {
    for (int i = 0; i < size; i++) {
      double scale = root[i] * unit / modulus[i];
      re[i] *= scale;
      im[i] *= scale;
    }
  }
}
