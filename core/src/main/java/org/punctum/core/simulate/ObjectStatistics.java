package org.punctum.core.simulate;

import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;

/**
 * An object's mean energy, its brightest pixel and its anchor, which decide how brightly to light
 * it. They are collected from its pixels in order.
 */
public final class ObjectStatistics {
  private final long anchorPixel;
  private Complex anchor = Complex.ZERO;
  private long pixels;
  private double energy;
  private double peak;
  private long peakPixel;

  public ObjectStatistics(long anchorPixel) {
    this.anchorPixel = anchorPixel;
  }

  /** Takes the next pixels. */
  public void add(ComplexSamples segment) {
    for (int i = 0; i < segment.length(); i++, pixels++) {
      double re = segment.re().get(i);
      double im = segment.im().get(i);
      if (!Double.isFinite(re) || !Double.isFinite(im)) {
        throw new Rejection(
            "pixel "
                + pixels
                + " is NaN or infinite; give it a value or, if it is merely huge, use `precision double`");
      }
      if (pixels == anchorPixel) {
        anchor = new Complex(re, im);
      }
      double squared = re * re + im * im;
      energy += squared;
      if (squared > peak) {
        peak = squared;
        peakPixel = pixels;
      }
    }
  }

  /** Throws a {@link Rejection} if the object is dark, or if asked, dark at the anchor. */
  public void requireLight(boolean atAnchor) {
    if (peak == 0) {
      throw new Rejection(
          "it is zero everywhere; if it is merely faint, use `precision double` or rescale it");
    }
    if (atAnchor && anchor.modulus() == 0) {
      throw new Rejection(
          ("it is zero at the anchor, pixel %s, so no phase could be recovered; pass `anchor %s`"
                  + " (its brightest pixel) here and to reconstruct, or use `optics reference`")
              .formatted(anchorPixel, peakPixel));
    }
  }

  double meanEnergy() {
    return energy / pixels;
  }

  Complex anchor() {
    return anchor;
  }
}
