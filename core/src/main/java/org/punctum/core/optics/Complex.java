package org.punctum.core.optics;

import java.io.Serializable;
import org.punctum.core.signal.ComplexSamples;

/** A complex number, for coefficients and phases. Pixels are held in planes instead. */
public record Complex(double re, double im) implements Serializable {
  public static final Complex ZERO = new Complex(0, 0);
  public static final Complex ONE = new Complex(1, 0);

  public static Complex polar(double modulus, double radians) {
    return new Complex(modulus * Math.cos(radians), modulus * Math.sin(radians));
  }

  public static Complex at(ComplexSamples values, int index) {
    return new Complex(values.re().get(index), values.im().get(index));
  }

  public Complex plus(Complex other) {
    return new Complex(re + other.re, im + other.im);
  }

  public Complex times(Complex other) {
    return new Complex(re * other.re - im * other.im, re * other.im + im * other.re);
  }

  public Complex times(double factor) {
    return new Complex(re * factor, im * factor);
  }

  public Complex conjugate() {
    return new Complex(re, -im);
  }

  public double squaredModulus() {
    return re * re + im * im;
  }

  public double modulus() {
    return Math.hypot(re, im);
  }

  public double argument() {
    return Math.atan2(im, re);
  }
}
