package org.punctum.core.simulate;

import java.io.Serializable;
import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

/**
 * The paper's signals: independent complex normal pixels with E|x|² = 1.
 *
 * @param unitPixel the pixel whose modulus is set to 1, as the paper does for Ψ's anchor, or {@link
 *     #NO_PIXEL}
 */
public record Speckle(long seed, long signal, long unitPixel) implements Serializable {
  public static final long NO_PIXEL = -1;

  /** Streams from 0 are the masks' noise. */
  private static final int STREAM = -1;

  /** Returns {@code count} pixels from {@code first} on. They are the same in any segment. */
  public ComplexSamples segment(long first, int count, Precision precision) {
    IndexedRandom draws = new IndexedRandom(seed, signal, STREAM);
    ComplexSamples pixels = ComplexSamples.allocate(precision, count);
    for (int i = 0; i < count; i++) {
      double re = draws.at(first + i).normal();
      double im = draws.normal();
      double scale = first + i == unitPixel ? 1 / Math.hypot(re, im) : Math.sqrt(0.5);
      pixels.set(i, scale * re, scale * im);
    }
    return pixels;
  }

  public Complex at(long pixel, Precision precision) {
    ComplexSamples one = segment(pixel, 1, precision);
    return new Complex(one.re().get(0), one.im().get(0));
  }
}
