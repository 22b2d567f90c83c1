package org.punctum.core.bench;

import java.util.Arrays;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/** A complex image in floats, with the arithmetic of a vector. Operations work in place. */
record FloatField(float[] re, float[] im) {
  static FloatField zeros(int length) {
    return new FloatField(new float[length], new float[length]);
  }

  int length() {
    return re.length;
  }

  FloatField copy() {
    return new FloatField(re.clone(), im.clone());
  }

  ComplexSamples samples() {
    return new ComplexSamples(Samples.of(re), Samples.of(im));
  }

  float intensity(int i) {
    return re[i] * re[i] + im[i] * im[i];
  }

  float[] intensities() {
    float[] intensities = new float[re.length];
    for (int i = 0; i < re.length; i++) {
      intensities[i] = re[i] * re[i] + im[i] * im[i];
    }
    return intensities;
  }

  /** The real part of the inner product. */
  double dot(FloatField other) {
    double sum = 0;
    for (int i = 0; i < re.length; i++) {
      sum += (double) re[i] * other.re[i] + (double) im[i] * other.im[i];
    }
    return sum;
  }

  FloatField add(double factor, FloatField other) {
    add(re, (float) factor, other.re);
    add(im, (float) factor, other.im);
    return this;
  }

  static void add(float[] sum, float factor, float[] term) {
    for (int i = 0; i < sum.length; i++) {
      sum[i] += factor * term[i];
    }
  }

  /** Adds another field, with a real factor for each pixel. */
  FloatField add(float[] factors, FloatField other) {
    for (int i = 0; i < re.length; i++) {
      re[i] += factors[i] * other.re[i];
      im[i] += factors[i] * other.im[i];
    }
    return this;
  }

  FloatField multiply(double factor) {
    float by = (float) factor;
    for (int i = 0; i < re.length; i++) {
      re[i] *= by;
      im[i] *= by;
    }
    return this;
  }

  FloatField multiply(float[] factors) {
    for (int i = 0; i < re.length; i++) {
      re[i] *= factors[i];
      im[i] *= factors[i];
    }
    return this;
  }

  FloatField multiply(FloatField other) {
    return multiply(re, im, other.re, other.im);
  }

  /** Exchanging a number's parts conjugates it and multiplies it by i. */
  FloatField multiplyByConjugate(FloatField other) {
    return multiply(im, re, other.re, other.im);
  }

  private FloatField multiply(float[] aRe, float[] aIm, float[] bRe, float[] bIm) {
    for (int i = 0; i < aRe.length; i++) {
      float a = aRe[i];
      float b = aIm[i];
      float c = bRe[i];
      float d = bIm[i];
      aRe[i] = a * c - b * d;
      aIm[i] = a * d + b * c;
    }
    return this;
  }

  void clear() {
    Arrays.fill(re, 0);
    Arrays.fill(im, 0);
  }

  FloatField set(FloatField other) {
    System.arraycopy(other.re, 0, re, 0, re.length);
    System.arraycopy(other.im, 0, im, 0, im.length);
    return this;
  }
}
