package org.punctum.core.measure;

import java.util.Arrays;
import org.punctum.core.signal.Shape;
import org.punctum.core.unwrap.Unwrapper;

/**
 * A phase in radians, which is NaN outside its pupil and where a pixel is lost. The operations work
 * in place.
 *
 * @param variance of each phase: 0 where there is none, and NaN where it is unknown
 */
public record PhaseMap(Shape shape, double[] radians, double[] variance) {
  /** A larger step between neighbours could as well be one in the other direction. */
  private static final double STEEP = 0.8 * Math.PI;

  /**
   * Unwraps the phase, and returns how many steps between neighbours are ambiguous. The carrier is
   * set aside meanwhile, so that only the surface's own slope must stay below π a pixel.
   */
  long unwrap(ComplexField field, Carrier carrier) {
    subtract(carrier.times(1, shape));
    Unwrapper.unwrap(shape, radians, field.values(), field.variance());
    long ambiguous = stepsAbove(STEEP);
    subtract(carrier.times(-1, shape));
    subtract(SeparablePhase.piston(shape, 2 * Math.PI * Math.rint(mean() / (2 * Math.PI))));
    return ambiguous;
  }

  void wrap() {
    Arrays.setAll(radians, i -> radians[i] - 2 * Math.PI * Math.rint(radians[i] / (2 * Math.PI)));
  }

  void subtract(SeparablePhase phase) {
    double[] ofRow = phase.ofRow();
    double[] ofColumn = phase.ofColumn();
    for (int row = 0; row < ofRow.length; row++) {
      for (int column = 0; column < ofColumn.length; column++) {
        radians[row * ofColumn.length + column] -= ofRow[row] + ofColumn[column];
      }
    }
  }

  /** Counts the pairs of neighbours that differ by more than a limit. */
  long stepsAbove(double limit) {
    int width = width();
    long steps = 0;
    for (int start = 0; start < radians.length; start += width) {
      for (int i = start; i < start + width; i++) {
        steps += i > start && Math.abs(radians[i] - radians[i - 1]) > limit ? 1 : 0;
        steps += start > 0 && Math.abs(radians[i] - radians[i - width]) > limit ? 1 : 0;
      }
    }
    return steps;
  }

  /** Returns which pixels have a phase. */
  boolean[] known() {
    boolean[] known = new boolean[radians.length];
    for (int i = 0; i < known.length; i++) {
      known[i] = !Double.isNaN(radians[i]);
    }
    return known;
  }

  int pixels() {
    int pixels = 0;
    for (double value : radians) {
      pixels += Double.isNaN(value) ? 0 : 1;
    }
    return pixels;
  }

  double mean() {
    double sum = 0;
    for (double value : radians) {
      sum += Double.isNaN(value) ? 0 : value;
    }
    return sum / pixels();
  }

  private int width() {
    return (int) shape.width();
  }
}
