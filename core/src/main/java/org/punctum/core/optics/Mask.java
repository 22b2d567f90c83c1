package org.punctum.core.optics;

import java.io.Serializable;

/** A vector a of C². Of the block (p, z) it records b = |conj(a0)·p + conj(a1)·z|². */
public record Mask(Complex a0, Complex a1) implements Serializable {
  /** The mask that records |z + p·e^{iδ}|². */
  public static Mask phaseStep(double degrees) {
    return new Mask(Complex.polar(1, -Math.toRadians(degrees)), Complex.ONE);
  }

  public double intensity(Complex p, Complex z) {
    return a0.conjugate().times(p).plus(a1.conjugate().times(z)).squaredModulus();
  }

  /** The weights of Q11, Q22, Re Q21 and Im Q21 in b, where Q = (p, z)(p, z)*. */
  public double[] lifted() {
    Complex cross = a1.times(a0.conjugate());
    return new double[] {a0.squaredModulus(), a1.squaredModulus(), 2 * cross.re(), 2 * cross.im()};
  }
}
