package org.punctum.core.measure;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;

/** Makes fields from formulas of the row and the column. */
final class Fields {
  private Fields() {}

  static ComplexField of(Shape shape, DoubleBinaryOperator amplitude, DoubleBinaryOperator phase) {
    ComplexSamples values = ComplexSamples.allocate(Precision.DOUBLE, (int) shape.pixels());
    for (int row = 0, i = 0; row < shape.height(); row++) {
      for (int column = 0; column < shape.width(); column++, i++) {
        double modulus = amplitude.applyAsDouble(row, column);
        double angle = phase.applyAsDouble(row, column);
        values.set(i, modulus * Math.cos(angle), modulus * Math.sin(angle));
      }
    }
    return ComplexField.of(shape, values, 0);
  }

  static ComplexField ofPhase(Shape shape, DoubleBinaryOperator phase) {
    return of(shape, (row, column) -> 1, phase);
  }

  /** Adds circular Gaussian noise of this variance. */
  static ComplexField noisy(ComplexField field, double variance, Random random) {
    ComplexSamples values = field.values().slice(0, field.values().length());
    double deviation = Math.sqrt(variance / 2);
    for (int i = 0; i < values.length(); i++) {
      values.set(
          i,
          values.re().get(i) + deviation * random.nextGaussian(),
          values.im().get(i) + deviation * random.nextGaussian());
    }
    return ComplexField.of(field.shape(), values, variance);
  }
}
