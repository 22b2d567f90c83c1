package org.punctum.core.measure;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.unwrap.Unwrapper;

/**
 * The steps from a field to its map and figures.
 *
 * @param zernikeTerms how many to fit, which may be none
 */
public record Procedure(
    @Nullable Refocusing refocusing,
    PupilChoice pupil,
    boolean unwrap,
    Removal removal,
    int zernikeTerms)
    implements Serializable {

  /** A few ambiguous steps are single noisy pixels. This share of the pupil's width is a seam. */
  private static final double SEAM = 0.05;

  /** Islands with less than this share of the pupil do not move the figures. */
  private static final double ISLANDS = 0.001;

  /**
   * What was measured.
   *
   * @param field in the plane of the map, and without the removed terms
   * @param zernike of the map before any terms were removed
   * @param distance by which the field was propagated, or NaN
   * @param doubts why the map or its figures may be wrong
   */
  public record Measurement(
      ComplexField field,
      PhaseMap phase,
      Pupil pupil,
      SurfaceFigures figures,
      ZernikeFit zernike,
      double distance,
      List<String> doubts,
      boolean unwrappingInDoubt) {}

  /** Returns the most memory that {@link #apply} takes beside its fields. */
  public long bytesFor(Shape shape, Precision precision) {
    long planes = 3L * precision.bytes();
    // A quotient, a propagated and a turned field; the phase's variance; masks.
    long always = shape.pixels() * (3 * planes + Double.BYTES + 2);
    long unwrapping = shape.pixels() * Unwrapper.BYTES_PER_PIXEL;
    long waves =
        refocusing == null ? 0 : AngularSpectrum.paddedPixels(shape) * 4 * precision.bytes();
    return always + Math.max(unwrapping, waves);
  }

  /** A wrapped map is unwrapped too if that is needed to fit the terms that it loses. */
  private boolean needsUnwrapping() {
    return unwrap || removal.compareTo(Removal.PISTON) > 0;
  }

  /** Measures a signal, or throws a {@link Rejection}. A reference and the pupil must fit it. */
  public Measurement apply(ComplexField signal, @Nullable ComplexField reference) {
    List<String> doubts = new ArrayList<>();
    ComplexField field = reference == null ? signal : signal.dividedBy(reference);
    Pupil aperture = pupil.of(field.shape(), () -> modulation(signal, reference));

    double distance = Double.NaN;
    if (refocusing != null) {
      // A pupil that was found from the light is the blurred one, and is sought again in focus.
      boolean moves = pupil instanceof PupilChoice.Found && reference == null;
      Refocusing.Refocused refocused =
          refocusing.apply(field, (moves ? Pupil.whole(field.shape()) : aperture).inside());
      field = refocused.field();
      distance = refocused.distance();
      if (refocused.doubt() != null) {
        doubts.add(refocused.doubt());
      }
      if (moves) {
        aperture = pupil.of(field.shape(), () -> modulation(refocused.field(), null));
      }
    }

    PhaseMap phase = field.phase(aperture);
    if (phase.pixels() == 0) {
      throw new Rejection("no pixel inside its pupil has a phase; check `pupil`");
    }
    List<String> ofUnwrapping = List.of();
    if (needsUnwrapping()) {
      ofUnwrapping = doubtsOfUnwrapping(phase, phase.unwrap(field, field.carrier(aperture)));
      doubts.addAll(ofUnwrapping);
    } else if (zernikeTerms > 0 && phase.stepsAbove(Math.PI) > 0) {
      doubts.add("the Zernike terms are those of a wrapped phase; leave out `no-unwrap`");
    }

    ZernikeFit zernike =
        zernikeTerms == 0 ? ZernikeFit.NONE : ZernikeFit.of(phase, aperture.circle(), zernikeTerms);
    if (removal != Removal.NONE) {
      SeparablePhase terms =
          needsUnwrapping()
              ? removal.fit(phase, aperture.circle())
              : SeparablePhase.piston(phase.shape(), CircularMean.of(phase.radians()).angle());
      phase.subtract(terms);
      field = field.minus(terms);
    }
    if (!unwrap) {
      phase.wrap();
    }
    return new Measurement(
        field,
        phase,
        aperture,
        SurfaceFigures.of(phase),
        zernike,
        distance,
        doubts,
        !ofUnwrapping.isEmpty());
  }

  /** A quotient is as bright outside the pupil as inside, so both of its parts are looked at. */
  private static double[] modulation(ComplexField signal, @Nullable ComplexField reference) {
    ComplexField other = reference == null ? signal : reference;
    double[] modulation = new double[signal.values().length()];
    Arrays.setAll(
        modulation,
        i ->
            signal.lost(i) || other.lost(i)
                ? 0
                : Math.sqrt(signal.amplitude(i) * other.amplitude(i)));
    return modulation;
  }

  private static List<String> doubtsOfUnwrapping(PhaseMap phase, long ambiguousSteps) {
    List<String> doubts = new ArrayList<>();
    int pixels = phase.pixels();
    double across = (double) Math.min(phase.shape().height(), phase.shape().width());
    if (ambiguousSteps > SEAM * Math.min(across, Math.sqrt(pixels))) {
      doubts.add(
          String.format(
              Locale.ROOT,
              "the unwrapping is in doubt: %,d steps between neighbours are near half a turn or"
                  + " more; leave dark or steep parts out with `pupil`",
              ambiguousSteps));
    }
    int joined =
        ConnectedRegion.largest(phase.known(), (int) phase.shape().width()).pixels().length;
    if (pixels - joined > ISLANDS * pixels) {
      doubts.add(
          "the unwrapping is in doubt: the pupil has separate parts, and the whole turns between"
              + " them are a guess");
    }
    return doubts;
  }
}
