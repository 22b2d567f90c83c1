package org.punctum.core.measure;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Shape;
import org.punctum.core.unwrap.Unwrapper;

/**
 * Where a field is propagated to. Lengths are in metres.
 *
 * @param wavelength in the medium
 * @param range where the focus is sought; null leaves that to the optics
 */
public record Refocusing(double wavelength, double pitch, @Nullable Range range, Subject subject)
    implements Serializable {

  /** Pixels finer than the wavelength would allow any angle, but little light goes past 30°. */
  private static final double WIDEST_SINE = 0.5;

  /** The distances to search. If both are the same, the field is propagated just so far. */
  public record Range(double from, double to) implements Serializable {}

  /** What the object changes in the light. */
  public enum Subject {
    AUTO,
    AMPLITUDE,
    PHASE
  }

  /** A field in its new plane. */
  record Refocused(ComplexField field, double distance, @Nullable String doubt) {}

  public boolean searches() {
    return range == null || range.from < range.to;
  }

  /** The focus is judged by the pixels that are {@code inside}. */
  Refocused apply(ComplexField field, boolean[] inside) {
    Range searched = range != null ? range : naturalRange(field.shape());
    if (searched.from == 0 && searched.to == 0) {
      return new Refocused(field, 0, null);
    }
    if (AngularSpectrum.paddedPixels(field.shape()) > Unwrapper.MAX_PIXELS) {
      throw new Rejection(
          "it is too large for `refocus`, whose limit is 10^9 pixels with the padding");
    }
    AngularSpectrum waves = new AngularSpectrum(field, wavelength, pitch);
    if (!searches()) {
      String doubt =
          "it was propagated so far that its detail left the field; check the unit of `refocus`";
      return new Refocused(
          waves.propagated(searched.from),
          searched.from,
          waves.keepsDetail(searched.from) ? null : doubt);
    }
    double depth = wavelength / (sine() * sine());
    Autofocus.Focus focus =
        new Autofocus(waves, inside, searched.from, searched.to, depth).find(subject);
    String doubt = "autofocus found no distinct focus; set `refocus-range` or `focus-on`";
    return new Refocused(
        waves.propagated(focus.distance()), focus.distance(), focus.distinct() ? null : doubt);
  }

  /** Reaches as far as the steepest wave that the pixels resolve takes to cross the field. */
  private Range naturalRange(Shape shape) {
    double side = pitch * (double) Math.max(shape.height(), shape.width());
    double reach = side / Math.tan(Math.asin(sine()));
    return new Range(-reach, reach);
  }

  private double sine() {
    return Math.min(WIDEST_SINE, wavelength / (2 * pitch));
  }
}
