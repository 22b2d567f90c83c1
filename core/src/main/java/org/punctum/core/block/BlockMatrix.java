package org.punctum.core.block;

import java.io.Serializable;

/** The Hermitian matrix Q = (p, z)(p, z)* of one block, as measured: Q21 = re + i·im. */
public record BlockMatrix(double q11, double q22, double re, double im) implements Serializable {
  /** What is known of a block that lost too many values. */
  public static final BlockMatrix LOST = new BlockMatrix(Double.NaN, Double.NaN, 0, 0);

  public boolean lost() {
    return !Double.isFinite(q11 + q22 + re + im);
  }

  public double trace() {
    return q11 + q22;
  }

  /** |Q21|². */
  public double cross() {
    return re * re + im * im;
  }

  /** |p|² by the top eigenpair. */
  public double firstIntensity() {
    return share((q11 - q22) / 2);
  }

  /** |z|² by the top eigenpair. */
  public double secondIntensity() {
    return share((q22 - q11) / 2);
  }

  /** The lesser eigenvalue, which is zero without noise. */
  public double lesserEigenvalue() {
    return trace() / 2 - gap((q11 - q22) / 2);
  }

  private double gap(double half) {
    return Math.sqrt(half * half + cross());
  }

  /** λ·(gap + half)/(2·gap), in a form that does not cancel when half is negative. */
  private double share(double half) {
    double gap = gap(half);
    double top = trace() / 2 + gap;
    if (!(top > 0)) {
      return 0;
    }
    if (gap == 0) {
      return top / 2;
    }
    return top * (half < 0 ? cross() / (gap - half) : gap + half) / (2 * gap);
  }
}
