package org.punctum.core.measure;

import java.io.Serializable;
import java.util.function.Supplier;
import org.punctum.core.signal.Shape;

/** How each signal gets its pupil. */
public interface PupilChoice extends Serializable {
  PupilChoice WHOLE = (shape, modulation) -> Pupil.whole(shape);
  PupilChoice AUTO = new Found();

  /** The modulation is the amplitude of the fringes, and 0 where a pixel is lost. */
  Pupil of(Shape shape, Supplier<double[]> modulation);

  static PupilChoice annulus(Circle circle, double innerRadius) {
    return (shape, modulation) -> Pupil.annulus(shape, circle, innerRadius);
  }

  static PupilChoice fixed(Pupil mask) {
    return (shape, modulation) -> mask.over(shape);
  }

  /** Finds the pupil from the modulation. */
  record Found() implements PupilChoice {
    @Override
    public Pupil of(Shape shape, Supplier<double[]> modulation) {
      return Pupil.found(shape, modulation.get());
    }
  }
}
