package org.punctum.core.signal;

import java.io.Serializable;

/** Complex numbers as two planes of one length and precision. */
public record ComplexSamples(Samples re, Samples im) implements Serializable {
  public ComplexSamples {
    if (re.length() != im.length() || re.precision() != im.precision()) {
      throw new IllegalArgumentException("re and im differ in length or precision");
    }
  }

  public static ComplexSamples allocate(Precision precision, int length) {
    return new ComplexSamples(precision.allocate(length), precision.allocate(length));
  }

  public static ComplexSamples of(double[] re, double[] im) {
    return new ComplexSamples(Samples.of(re), Samples.of(im));
  }

  public Precision precision() {
    return re.precision();
  }

  public int length() {
    return re.length();
  }

  public void set(int index, double real, double imaginary) {
    re.set(index, real);
    im.set(index, imaginary);
  }

  /** The sum of the squared moduli. */
  public double energy() {
    double sum = 0;
    for (int i = 0; i < length(); i++) {
      sum += re.get(i) * re.get(i) + im.get(i) * im.get(i);
    }
    return sum;
  }

  /** Returns a copy of {@code count} values. */
  public ComplexSamples slice(int from, int count) {
    return new ComplexSamples(re.slice(from, count), im.slice(from, count));
  }

  public void copyTo(int from, ComplexSamples target, int to, int count) {
    re.copyTo(from, target.re, to, count);
    im.copyTo(from, target.im, to, count);
  }
}
