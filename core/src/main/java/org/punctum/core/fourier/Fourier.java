package org.punctum.core.fourier;

import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * X[k, l] = Σ x[m, n]·e^(−2πi·(km/H + ln/W)) and its inverse, in place, for any shape. As in NumPy,
 * the inverse carries the factor 1/HW. An instance keeps plans and buffers: use one for each
 * thread.
 */
public final class Fourier {
  private final PlanCache<LineTransform> lines = new PlanCache<>(LineTransform::new);
  private final PlanCache<LaneTransform> lanes = new PlanCache<>(LaneTransform::new);

  /** Transforms the first {@code shape.pixels()} values. */
  public void forward(Shape shape, ComplexSamples values) {
    transform(Direction.FORWARD, shape, values);
  }

  /** Transforms the first {@code shape.pixels()} values. */
  public void inverse(Shape shape, ComplexSamples values) {
    transform(Direction.INVERSE, shape, values);
  }

  void transform(Direction direction, Shape shape, ComplexSamples values) {
    if (values.length() < shape.pixels()) {
      throw new IllegalArgumentException(values.length() + " values do not fill " + shape);
    }
    along(direction, (int) shape.height(), (int) shape.width(), 1, values);
    along(direction, 1, (int) shape.height(), (int) shape.width(), values);
  }

  /**
   * Along the middle axis, as for {@link #along}, multiplies the inverse transform by real factors
   * and transforms it back.
   */
  public void filter(int outer, int inner, float[] factors, ComplexSamples values) {
    int length = factors.length;
    if (values.re() instanceof Samples.Floats re
        && values.im() instanceof Samples.Floats im
        && LaneTransform.suits(length, inner == 1 ? outer : inner)) {
      lanes.get(length).filter(outer, inner, factors, re.array(), im.array());
      return;
    }
    along(Direction.INVERSE, outer, length, inner, values);
    for (int i = 0; i < outer * length * inner; i++) {
      float factor = factors[i / inner % length];
      values.set(i, factor * values.re().get(i), factor * values.im().get(i));
    }
    along(Direction.FORWARD, outer, length, inner, values);
  }

  /** Transforms the middle axis of a row-major array of {@code outer × length × inner} values. */
  public void along(Direction direction, int outer, int length, int inner, ComplexSamples values) {
    if (length == 1) {
      return;
    }
    if (values.re() instanceof Samples.Floats re
        && values.im() instanceof Samples.Floats im
        && LaneTransform.suits(length, inner == 1 ? outer : inner)) {
      lanes.get(length).along(direction, outer, inner, re.array(), im.array());
    } else {
      lines.get(length).along(direction, outer, inner, values);
    }
  }
}
