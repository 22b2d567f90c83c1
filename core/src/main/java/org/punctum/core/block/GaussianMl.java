package org.punctum.core.block;

/**
 * Maximum likelihood under Gaussian noise, for the paper's masks and a known anchor r.
 *
 * <p>The phase of z is that of Q21, and ρ = |z| is the one non-negative root of ρ³ + aρ − c, with a
 * = r² − Q22 − Q11/5 and c = (4/5)·r·|Q21|. Cardano's formula for it needs a cube root or an arc
 * cosine, which do not vectorise. Newton's method does, and since the cubic is convex it descends
 * straight to the root from the larger of two estimates, between which the root lies.
 */
final class GaussianMl {
  private static final int NEWTON_STEPS = 6;

  /** Keeps Q21 = 0 from dividing by zero. Q is scaled to r = 1. */
  private static final double TINY = 1e-100;

  private final double[] linear = new double[Chunk.CAPACITY];
  private final double[] modulus = new double[Chunk.CAPACITY];
  private final double[] root = new double[Chunk.CAPACITY];

  void solve(Lifting lifting, double anchor, Chunk chunk) {
    double unit = 1 / (anchor * anchor);
    double[] weights = new double[lifting.count()];
    for (int m = 0; m < weights.length; m++) {
      weights[m] = (lifting.dual(Lifting.Q22)[m] + lifting.dual(Lifting.Q11)[m] / 5) * unit;
    }
    chunk.combine(weights, linear);
    chunk.combine(lifting.dual(Lifting.RE), chunk.re);
    chunk.combine(lifting.dual(Lifting.IM), chunk.im);
    findModulus(chunk.re, chunk.im, unit, chunk.size);
    start(chunk.size);
    for (int step = 0; step < NEWTON_STEPS; step++) {
      descend(chunk.size);
    }
    applyRoot(chunk.re, chunk.im, 1 / anchor, chunk.size);
  }

  private void findModulus(double[] re, double[] im, double unit, int size) {
    for (int i = 0; i < size; i++) {
      modulus[i] = Math.sqrt(re[i] * re[i] + im[i] * im[i]) * unit + TINY;
    }
  }

  /** The amplitudes that the diagonal and Q21 give, each alone. */
  private void start(int size) {
    for (int i = 0; i < size; i++) {
      root[i] = Math.sqrt(Math.max(linear[i] - 0.2, modulus[i] * modulus[i]));
    }
  }

  private void descend(int size) {
    for (int i = 0; i < size; i++) {
      double square = root[i] * root[i];
      root[i] = (2 * square * root[i] + 0.8 * modulus[i]) / (3 * square + (1 - linear[i]));
    }
  }

  private void applyRoot(double[] re, double[] im, double unit, int size) {
    for (int i = 0; i < size; i++) {
      double scale = root[i] * unit / modulus[i];
      re[i] *= scale;
      im[i] *= scale;
    }
  }
}
