package org.punctum.core.optics;

import java.io.Serializable;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Shape;

/**
 * Where the optical axis meets the camera, in pixels from pixel (height/2, width/2) of a centered
 * frame.
 *
 * @param measuredOn the shape of the frame that it was found in, if it was
 */
public record OpticalAxis(double down, double across, @Nullable Shape measuredOn)
    implements Serializable {
  public static final OpticalAxis MIDDLE = new OpticalAxis(0, 0, null);

  public OpticalAxis {
    if (!Double.isFinite(down + across)) {
      throw new UsageException("`axis-offset` must be two finite numbers.");
    }
  }

  public OpticalAxis plus(double moreDown, double moreAcross) {
    return new OpticalAxis(down + moreDown, across + moreAcross, null);
  }

  void check(Shape frame) {
    if (measuredOn != null && !measuredOn.equals(frame)) {
      throw new Rejection(
          "its frames are %s, and the frame of `empty` is %s; record both with the same region"
              .formatted(frame, measuredOn));
    }
    if (2 * Math.abs(down) >= frame.height() || 2 * Math.abs(across) >= frame.width()) {
      throw new Rejection(
          "`axis-offset` lies outside the frames of " + frame + "; it counts from their middle");
    }
  }

  /** A frame of the empty aperture through a flat mask, summed along each side. */
  public record EmptyFrame(double[] byRow, double[] byColumn) {
    /** So many equal maxima do not come from a symmetric spot. */
    private static final int CLIPPED = 5;

    /** A spot's own rows hold at least this share of the light. */
    private static final double IN_SPOT = 0.5;

    /** Values that are not finite count as dark. */
    public static EmptyFrame of(int height, int width, double[] values) {
      if (height < 1 || width < 1 || (long) height * width != values.length) {
        throw new UsageException(
            "The frame of `empty` has %s values, which do not fill %sx%s."
                .formatted(values.length, height, width));
      }
      double peak = Arrays.stream(values).filter(Double::isFinite).max().orElse(0);
      if (peak > 0 && Arrays.stream(values).filter(value -> value == peak).count() >= CLIPPED) {
        throw new UsageException(
            "The frame of `empty` is saturated. Record it with a shorter exposure.");
      }
      EmptyFrame sums = new EmptyFrame(new double[height], new double[width]);
      for (int i = 0; i < values.length; i++) {
        if (Double.isFinite(values[i])) {
          sums.byRow[i / width] += values[i];
          sums.byColumn[i % width] += values[i];
        }
      }
      return sums;
    }

    /**
     * The aperture's autocorrelation is real, so the phase of the frame's transform at a short lag
     * is the axis's offset alone.
     */
    public OpticalAxis locateAxis(Bench bench, boolean centered) {
      double field = bench.fieldOfView();
      return new OpticalAxis(
          offset(byRow, field / (double) bench.aperture().height(), centered),
          offset(byColumn, field / (double) bench.aperture().width(), centered),
          new Shape(byRow.length, byColumn.length));
    }

    private static double offset(double[] stored, double speckle, boolean centered) {
      int size = stored.length;
      double dark = Arrays.stream(stored).sorted().skip(size / 10).findFirst().orElseThrow();
      double[] profile = new double[size];
      Arrays.setAll(profile, k -> stored[centered ? k : (k + size - size / 2) % size] - dark);
      int peak = IntStream.range(0, size).reduce(0, (a, b) -> profile[b] > profile[a] ? b : a);
      double radians = Math.PI / (2 * speckle);
      Complex sum = Complex.ZERO;
      for (int k = 0; k < size; k++) {
        sum = sum.plus(Complex.polar(profile[k], radians * (k - peak)));
      }
      if (!(sum.modulus() > IN_SPOT * Arrays.stream(profile).map(Math::abs).sum())) {
        throw new UsageException(
            "The frame of `empty` shows no focal spot. Record it through a flat mask, without the"
                + " specimen or a beamstop, and check `centered`.");
      }
      return peak - Math.floorDiv(size, 2) + sum.argument() / radians;
    }
  }
}
