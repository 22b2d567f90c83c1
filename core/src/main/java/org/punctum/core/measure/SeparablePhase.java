package org.punctum.core.measure;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;

/**
 * A phase that is a function of the row plus one of the column, as piston, tilt and defocus are.
 */
record SeparablePhase(double[] ofRow, double[] ofColumn) {
  static SeparablePhase of(Shape shape, IntToDoubleFunction ofRow, IntToDoubleFunction ofColumn) {
    return new SeparablePhase(
        IntStream.range(0, (int) shape.height()).mapToDouble(ofRow).toArray(),
        IntStream.range(0, (int) shape.width()).mapToDouble(ofColumn).toArray());
  }

  static SeparablePhase piston(Shape shape, double radians) {
    return of(shape, row -> radians, column -> 0);
  }

  /** Returns the values times exp(−i·phase), in new arrays. */
  ComplexSamples takenFrom(ComplexSamples values) {
    double[] cosines = Arrays.stream(ofColumn).map(Math::cos).toArray();
    double[] sines = Arrays.stream(ofColumn).map(Math::sin).toArray();
    ComplexSamples turned = ComplexSamples.allocate(values.precision(), values.length());
    for (int row = 0, i = 0; row < ofRow.length; row++) {
      double rowCos = Math.cos(ofRow[row]);
      double rowSin = Math.sin(ofRow[row]);
      for (int column = 0; column < cosines.length; column++, i++) {
        double cos = rowCos * cosines[column] - rowSin * sines[column];
        double sin = rowSin * cosines[column] + rowCos * sines[column];
        double re = values.re().get(i);
        double im = values.im().get(i);
        turned.set(i, re * cos + im * sin, im * cos - re * sin);
      }
    }
    return turned;
  }
}
