package org.punctum.core.measure;

import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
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
}
