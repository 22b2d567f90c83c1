package org.punctum.core.measure;

import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * A whole complex image. A pixel of value zero is lost. No operation changes its operands.
 *
 * @param variance each pixel's expected squared error, or NaN where that is unknown
 */
public record ComplexField(Shape shape, ComplexSamples values, Samples variance) {
  /** The variance of a phase that is spread evenly over the circle. */
  private static final double RANDOM_PHASE = Math.PI * Math.PI / 3;

  /** Returns a field whose pixels all have one variance. */
  public static ComplexField of(Shape shape, ComplexSamples values, double variance) {
    Samples uniform = values.precision().allocate(values.length());
    uniform.fill(variance);
    return new ComplexField(shape, values, uniform);
  }

  int height() {
    return (int) shape.height();
  }

  int width() {
    return (int) shape.width();
  }

  public double amplitude(int pixel) {
    return Math.sqrt(intensity(pixel));
  }

  /** Returns z/r, which has the noise of both. It is lost where either is. */
  ComplexField dividedBy(ComplexField reference) {
    ComplexField quotient = of(shape, allocate(), 0);
    for (int i = 0; i < values.length(); i++) {
      if (!lost(i) && !reference.lost(i)) {
        double scale = 1 / reference.intensity(i);
        double x = values.re().get(i);
        double y = values.im().get(i);
        double re = scale * reference.values.re().get(i);
        double im = scale * reference.values.im().get(i);
        quotient.values.set(i, x * re + y * im, y * re - x * im);
        quotient.variance.set(
            i, scale * (variance.get(i) + scale * intensity(i) * reference.variance.get(i)));
      }
    }
    return quotient;
  }

  /** Returns the field with a phase taken from its own. */
  ComplexField minus(SeparablePhase phase) {
    return new ComplexField(shape, phase.takenFrom(values), variance);
  }

  /**
   * Returns the phase from −π to π inside a pupil. Half of a pixel's variance is taken to lie
   * across its value, and so to turn its phase.
   */
  PhaseMap phase(Pupil pupil) {
    double[] radians = new double[values.length()];
    double[] noise = new double[radians.length];
    for (int i = 0; i < radians.length; i++) {
      if (pupil.inside()[i] && !lost(i)) {
        radians[i] = Arctangent.of(values.im().get(i), values.re().get(i));
        noise[i] = Math.min(RANDOM_PHASE, variance.get(i) / (2 * intensity(i)));
      } else {
        radians[i] = Double.NaN;
      }
    }
    return new PhaseMap(shape, radians, noise);
  }

  /**
   * Finds the carrier inside a pupil. All pixels count alike, since a quotient's noise is bright.
   */
  Carrier carrier(Pupil pupil) {
    ComplexSamples phasors = allocate();
    for (int i = 0; i < phasors.length(); i++) {
      if (pupil.inside()[i] && !lost(i)) {
        double scale = 1 / amplitude(i);
        phasors.set(i, scale * values.re().get(i), scale * values.im().get(i));
      }
    }
    Carrier.Sums sums = new Carrier.Sums(shape);
    sums.add(0, phasors);
    return sums.carrier();
  }

  boolean lost(int pixel) {
    double intensity = intensity(pixel);
    return !(intensity > 0 && intensity < Double.POSITIVE_INFINITY);
  }

  double intensity(int pixel) {
    double re = values.re().get(pixel);
    double im = values.im().get(pixel);
    return re * re + im * im;
  }

  private ComplexSamples allocate() {
    return ComplexSamples.allocate(values.precision(), values.length());
  }
}
