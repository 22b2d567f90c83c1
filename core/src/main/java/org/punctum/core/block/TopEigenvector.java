package org.punctum.core.block;

/**
 * The algebraic estimator of Pohl, Yang and Boche (2014): z from the top eigenpair of Q.
 *
 * <p>With h = (Q11 − Q22)/2 and g = √(h² + |Q21|²), the top eigenvalue is λ = tr Q/2 + g, and z =
 * Q21·√(λ⁺·t/(2g)). Here t = (g − h)/|Q21|², written as 1/(g + |h|) + (|h| − h)/|Q21|², which
 * neither cancels nor branches.
 */
final class TopEigenvector {
  /** Keeps Q21 = 0 from dividing by zero, far below any intensity within the limits. */
  private static final double TINY = 1e-200;

  private final double[] q11 = new double[BlockBatch.CAPACITY];
  private final double[] q22 = new double[BlockBatch.CAPACITY];
  private final double[] cross = new double[BlockBatch.CAPACITY];
  private final double[] gap = new double[BlockBatch.CAPACITY];
  private final double[] scale = new double[BlockBatch.CAPACITY];

  void solve(Lifting lifting, BlockBatch batch) {
    batch.combine(lifting.dual(Lifting.Q11), q11);
    batch.combine(lifting.dual(Lifting.Q22), q22);
    batch.combine(lifting.dual(Lifting.RE), batch.re);
    batch.combine(lifting.dual(Lifting.IM), batch.im);
    findGap(batch.re, batch.im, batch.size);
    findRatio(batch.size);
    findScale(batch.size);
    applyScale(batch.re, batch.im, batch.size);
  }

  private void findGap(double[] re, double[] im, int size) {
    for (int i = 0; i < size; i++) {
      cross[i] = re[i] * re[i] + im[i] * im[i] + TINY;
    }
    for (int i = 0; i < size; i++) {
      double half = (q11[i] - q22[i]) * 0.5;
      gap[i] = Math.sqrt(half * half + cross[i]);
    }
  }

  private void findRatio(int size) {
    for (int i = 0; i < size; i++) {
      double half = (q11[i] - q22[i]) * 0.5;
      scale[i] = 1 / (gap[i] + Math.abs(half)) + (Math.abs(half) - half) / cross[i];
    }
  }

  private void findScale(int size) {
    for (int i = 0; i < size; i++) {
      double top = (q11[i] + q22[i]) * 0.5 + gap[i];
      scale[i] = Math.sqrt((top + Math.abs(top)) * 0.25 / gap[i] * scale[i]);
    }
  }

  private void applyScale(double[] re, double[] im, int size) {
    for (int i = 0; i < size; i++) {
      re[i] *= scale[i];
      im[i] *= scale[i];
    }
  }
}
