package org.punctum.core.optics;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;

/**
 * An instrument that can be built: a modulator with a small lens written on it as the anchor, a
 * Fourier lens, and a camera whose pixels integrate. Lengths are in metres.
 *
 * @param aperture the modulator's pixels that pass light, which are also the result's
 * @param coherenceLength the 1/√e width of the light's coherence; infinite for a laser
 * @param axis where the optical axis meets the camera, or null if it is to be fitted
 * @param bracket the relative times of the exposures that are recorded through each mask
 */
public record Bench(
    Shape aperture,
    Anchor anchor,
    double wavelength,
    double focalLength,
    double modulatorPitch,
    double coherenceLength,
    Camera camera,
    @Nullable OpticalAxis axis,
    List<Double> bracket)
    implements Serializable {
  /** The intensity has twice the field's bandwidth, so only from here on can it be modelled. */
  private static final double NYQUIST_OVERSAMPLING = 2;

  public static final int LEAST_SIDE = 16;
  public static final int LARGEST_APERTURE = 4096;
  private static final int MOST_EXPOSURES = 16;

  /** Lengths are typed with few digits, so an oversampling of 1.999 is meant as 2. */
  private static final double ROUNDING = 1e-3;

  /**
   * A disc that carries the lens exp(iπ·rim·ρ²/radius). It is placed in modulator pixels, from the
   * aperture's top left corner.
   *
   * @param rim the lens's frequency at its edge, in cycles a pixel
   */
  public record Anchor(double row, double column, double radius, double rim)
      implements Serializable {
    /** The lens then spreads its light over all frequencies that the result holds. */
    public static final double USUAL_RIM = 0.5;

    public Anchor {
      require(radius >= 1, "The radius of `anchor-disc` must be 1 or more, not %s.", radius);
      require(
          Math.abs(rim) <= 1, "`anchor-lens` must be from -1 to 1 cycles a pixel, not %s.", rim);
    }

    public Anchor withRim(double other) {
      return new Anchor(row, column, radius, other);
    }

    /** The lens's phase in radians, at a distance from its middle. */
    public double phaseAt(double distance) {
      return Math.PI * rim * distance * distance / radius;
    }

    public double distanceTo(double atRow, double atColumn) {
      return Math.hypot(atRow - row, atColumn - column);
    }
  }

  /**
   * The detector in the focal plane.
   *
   * @param fill a pixel's sensitive width over its pitch
   * @param beamstop the radius of the shadow about the axis, in pixels
   */
  public record Camera(double pitch, double fill, double beamstop) implements Serializable {
    public Camera {
      requireLength("`pixel-pitch`", pitch);
      require(fill >= 0 && fill <= 1, "`fill-factor` must be from 0 to 1, not %s.", fill);
      require(
          beamstop >= 0 && Double.isFinite(beamstop),
          "`beamstop` is a radius in camera pixels, so it cannot be %s.",
          beamstop);
    }
  }

  public Bench {
    bracket = List.copyOf(bracket);
    requireLength("`wavelength`", wavelength);
    requireLength("`focal-length`", focalLength);
    requireLength("`modulator-pitch`", modulatorPitch);
    require(coherenceLength > 0, "`coherence-length` must be a positive length.");
    long longer = Math.max(aperture.height(), aperture.width());
    require(
        Math.min(aperture.height(), aperture.width()) >= LEAST_SIDE && longer <= LARGEST_APERTURE,
        "Each side of `aperture` must be from %s to %s pixels, and it is %s.",
        LEAST_SIDE,
        LARGEST_APERTURE,
        aperture);
    require(
        Math.min(anchor.row, aperture.height() - anchor.row) >= anchor.radius
            && Math.min(anchor.column, aperture.width() - anchor.column) >= anchor.radius,
        "`anchor-disc` %s,%s,%s does not lie within the aperture of %s. Give the row and column"
            + " of its middle, from the aperture's top left corner, and then its radius.",
        anchor.row,
        anchor.column,
        anchor.radius,
        aperture);
    double oversampling = wavelength * focalLength / (camera.pitch * modulatorPitch * longer);
    require(
        oversampling >= 1 - ROUNDING,
        "The camera samples the pattern too coarsely: the oversampling is %.3g, and must be 1 or"
            + " more. Check the lengths, or use a `focal-length` of %.4g mm, which gives 2.",
        oversampling,
        2e3 * focalLength / oversampling);
    require(
        !bracket.isEmpty()
            && bracket.size() <= MOST_EXPOSURES
            && bracket.stream().allMatch(time -> time > 0 && Double.isFinite(time)),
        "`bracket` takes from 1 to %s positive exposure times.",
        MOST_EXPOSURES);
  }

  /**
   * L = λf/(pitch·δ), in modulator pixels. A camera pixel k from the axis sees the frequency k/L.
   */
  public double fieldOfView() {
    return wavelength * focalLength / (camera.pitch * modulatorPitch);
  }

  /** The camera pixels across one speckle, along the aperture's longer side. */
  public double oversampling() {
    return fieldOfView() / (double) Math.max(aperture.height(), aperture.width());
  }

  public boolean resolvesIntensity() {
    return oversampling() >= NYQUIST_OVERSAMPLING - ROUNDING;
  }

  /** Whether even the cross term, which is wider than the aperture by the anchor, is resolved. */
  public boolean resolvesCrossTerm() {
    return fieldOfView()
        >= (double) Math.max(aperture.height(), aperture.width()) + 2 * anchor.radius;
  }

  /** The side of a frame that holds every frequency of the result. */
  public int fullSide() {
    return (int) Math.min(fieldOfView() * (1 + 1e-6), Integer.MAX_VALUE);
  }

  /** The camera pixels in use along one side. Those past the result's band are left out. */
  public int pixelsInUse(long side) {
    return (int) Math.min(side, fullSide());
  }

  /** The first of them, if the axis lies so far from the side's middle. */
  public int firstInUse(long side, double axisOffset) {
    long centred = side / 2 + Math.round(axisOffset) - pixelsInUse(side) / 2;
    return (int) Math.max(0, Math.min(side - pixelsInUse(side), centred));
  }

  /** Sets the anchor's pixels of a result to zero. They hold no specimen, and so have no phase. */
  public ComplexSamples clearAnchor(ComplexSamples image) {
    int width = (int) aperture.width();
    for (int row = (int) (anchor.row - anchor.radius); row < anchor.row + anchor.radius; row++) {
      for (int column = 0; column < width; column++) {
        if (anchor.distanceTo(row + 0.5, column + 0.5) < anchor.radius) {
          image.set(row * width + column, 0, 0);
        }
      }
    }
    return image;
  }

  /** Throws a {@link Rejection} if frames of this shape cannot have come from this bench. */
  public void check(Shape frame) {
    long shorter = Math.min(frame.height(), frame.width());
    if (shorter < LEAST_SIDE) {
      throw new Rejection(
          "`optics bench` needs frames of at least %sx%s, and these are %s"
              .formatted(LEAST_SIDE, LEAST_SIDE, frame));
    }
    if (shorter < 8 * oversampling()) {
      throw new Rejection(
          String.format(
              Locale.ROOT,
              "frames of %s hold too few speckles at an oversampling of %.3g; check the units of"
                  + " `wavelength`, `focal-length`, `pixel-pitch` and `modulator-pitch`",
              frame,
              oversampling()));
    }
    if (axis != null) {
      axis.check(frame);
    }
  }

  public Bench withAxis(@Nullable OpticalAxis other) {
    return with(anchor, focalLength, camera, other);
  }

  public Bench withFocalLength(double other) {
    return with(anchor, other, camera, axis);
  }

  public Bench withAnchor(Anchor other) {
    return with(other, focalLength, camera, axis);
  }

  public Bench withFill(double fill) {
    return with(anchor, focalLength, new Camera(camera.pitch, fill, camera.beamstop), axis);
  }

  private Bench with(Anchor disc, double focal, Camera detector, @Nullable OpticalAxis centre) {
    return new Bench(
        aperture,
        disc,
        wavelength,
        focal,
        modulatorPitch,
        coherenceLength,
        detector,
        centre,
        bracket);
  }

  private static void requireLength(String setting, double metres) {
    require(metres > 0 && Double.isFinite(metres), "%s must be a positive length.", setting);
  }

  @SuppressWarnings("AnnotateFormatMethod") // core does not depend on Error Prone's annotations.
  private static void require(boolean right, String format, Object... values) {
    if (!right) {
      throw new UsageException(String.format(Locale.ROOT, format, values));
    }
  }
}
