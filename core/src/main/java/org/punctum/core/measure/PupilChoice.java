package org.punctum.core.measure;

import java.io.Serializable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Shape;

/** How each signal gets its pupil. */
public interface PupilChoice extends Serializable {
  PupilChoice WHOLE = (shape, modulation) -> Pupil.whole(shape);

  /** The modulation is the amplitude of the fringes, and 0 where a pixel is lost. */
  Pupil of(Shape shape, Supplier<double[]> modulation);

  /** Returns why no signal of this shape can have the pupil, or null. */
  default @Nullable String misfit(Shape shape) {
    return null;
  }

  /** A disc, or a ring if the inner radius is above 0. */
  record Annulus(Circle circle, double inner) implements PupilChoice {
    @Override
    public Pupil of(Shape shape, Supplier<double[]> modulation) {
      return Pupil.annulus(shape, circle, inner);
    }

    @Override
    public @Nullable String misfit(Shape shape) {
      double nearestRow = Math.max(0, Math.min((double) shape.height() - 1, circle.row()));
      double nearestColumn = Math.max(0, Math.min((double) shape.width() - 1, circle.column()));
      return circle.distance(nearestRow, nearestColumn) <= circle.radius()
          ? null
          : "it is %s, and the circle of `pupil` lies outside it".formatted(shape);
    }
  }

  /** One mask for all signals. */
  record Fixed(Pupil mask) implements PupilChoice {
    @Override
    public Pupil of(Shape shape, Supplier<double[]> modulation) {
      return mask;
    }

    @Override
    public @Nullable String misfit(Shape shape) {
      return shape.equals(mask.shape())
          ? null
          : "it is %s, but the mask of `pupil` is %s".formatted(shape, mask.shape());
    }
  }

  /** Finds the pupil from the modulation. */
  record Found() implements PupilChoice {
    @Override
    public Pupil of(Shape shape, Supplier<double[]> modulation) {
      return Pupil.found(shape, modulation.get());
    }
  }
}
