package org.punctum.core.fourier;

import java.util.SplittableRandom;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;

/** The DFT by its defining sum, one axis at a time, to test the fast ones against. */
final class DirectDft {
  private DirectDft() {}

  static ComplexSamples of(Direction direction, Shape shape, ComplexSamples values) {
    int height = (int) shape.height();
    int width = (int) shape.width();
    return along(direction, height, width, along(direction, width, 1, values));
  }

  private static ComplexSamples along(
      Direction direction, int length, int stride, ComplexSamples values) {
    boolean forward = direction == Direction.FORWARD;
    double[] cos = new double[length];
    double[] sin = new double[length];
    for (int n = 0; n < length; n++) {
      cos[n] = Math.cos(2 * Math.PI * n / length) / (forward ? 1 : length);
      sin[n] = Math.sin(2 * Math.PI * n / length) / (forward ? -1 : length);
    }
    ComplexSamples result = ComplexSamples.allocate(Precision.DOUBLE, values.length());
    for (int index = 0; index < values.length(); index++) {
      int k = index / stride % length;
      double re = 0;
      double im = 0;
      for (int n = 0; n < length; n++) {
        int from = index + (n - k) * stride;
        int turn = k * n % length;
        re += values.re().get(from) * cos[turn] - values.im().get(from) * sin[turn];
        im += values.re().get(from) * sin[turn] + values.im().get(from) * cos[turn];
      }
      result.set(index, re, im);
    }
    return result;
  }

  static ComplexSamples random(Precision precision, Shape shape, double scale) {
    SplittableRandom random = new SplittableRandom(shape.height() * 7919 + shape.width());
    ComplexSamples values = ComplexSamples.allocate(precision, (int) shape.pixels());
    for (int i = 0; i < values.length(); i++) {
      values.set(i, scale * random.nextDouble(-1, 1), scale * random.nextDouble(-1, 1));
    }
    return values;
  }

  /** Returns ‖actual − expected‖ / ‖expected‖, with no freedom of phase. */
  static double relativeError(ComplexSamples actual, ComplexSamples expected) {
    double error = 0;
    double energy = 0;
    for (int i = 0; i < expected.length(); i++) {
      double re = expected.re().get(i);
      double im = expected.im().get(i);
      error += Math.pow(actual.re().get(i) - re, 2) + Math.pow(actual.im().get(i) - im, 2);
      energy += re * re + im * im;
    }
    return Math.sqrt(error / energy);
  }

  static double tolerance(Precision precision) {
    return precision == Precision.FLOAT ? 5e-7 : 1e-13;
  }
}
