package org.punctum.job.picture;

import java.util.Arrays;
import org.punctum.core.measure.Carrier;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * A signal at a reduced size. Each cell has the mean amplitude of its pixels, and the phase of
 * their sum.
 */
public final class Thumbnail {
  private final long width;
  private final Carrier carrier;
  private final Downsampler real;
  private final Downsampler imaginary;
  private final Downsampler amplitude;

  /** Makes a thumbnail of at most {@code side} cells a side. */
  public Thumbnail(Shape shape, int side) {
    this(shape, side, Carrier.NONE);
  }

  /** The same, with a carrier taken out of the phase before the pixels are added up. */
  public Thumbnail(Shape shape, int side, Carrier carrier) {
    width = shape.width();
    this.carrier = carrier;
    real = new Downsampler(shape, side);
    imaginary = new Downsampler(shape, side);
    amplitude = new Downsampler(shape, side);
  }

  /** Adds a segment that starts at a row-major offset. Segments may come in any order. */
  public void add(long offset, Samples re, Samples im) {
    real.add(offset, re.length(), i -> turned(offset + i, re.get(i), im.get(i)));
    imaginary.add(offset, re.length(), i -> turned(offset + i, im.get(i), -re.get(i)));
    amplitude.add(offset, re.length(), i -> Math.hypot(re.get(i), im.get(i)));
  }

  public Heatmap amplitude() {
    return Heatmap.amplitude(amplitude.width(), amplitude.means());
  }

  /** Returns the phase, which a cell of zeros does not have. */
  public Heatmap phase() {
    double[] re = real.means();
    double[] im = imaginary.means();
    double[] angles = new double[re.length];
    Arrays.setAll(angles, i -> re[i] == 0 && im[i] == 0 ? Double.NaN : Math.atan2(im[i], re[i]));
    return Heatmap.phase(real.width(), angles);
  }

  /** The real part of a pixel without the carrier. */
  private double turned(long pixel, double re, double im) {
    long row = pixel / width;
    double angle = carrier.across() * (double) (pixel % width) + carrier.down() * (double) row;
    return angle == 0 ? re : re * Math.cos(angle) + im * Math.sin(angle);
  }
}
