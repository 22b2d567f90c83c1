package org.punctum.core.measure;

import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;

/**
 * A field as plane waves, from which it follows in any parallel plane: going a distance d
 * multiplies each wave by exp(i·kz·d) (Goodman, Introduction to Fourier Optics, section 3.10).
 *
 * <p>The field is padded to twice its sides, where its border fades into a plane wave: the border's
 * mean, with the field's carrier. Waves that would cross all the padding, and so come back in from
 * the other side, are left out (Matsushima and Shimobaba, Optics Express 17, 19662, 2009). So are
 * evanescent waves.
 */
final class AngularSpectrum {
  /** The border fades over this share of a side. */
  private static final double FADE = 0.125;

  private static final int FEWEST_WAVES = 8;

  private final Fourier fourier = new Fourier();
  private final ComplexField field;
  private final Carrier carrier;
  private final double wavelength;
  private final double pitch;
  private final int rows;
  private final int columns;
  private final ComplexSamples spectrum;
  private final ComplexSamples plane;

  /** The wavelength is that in the medium, in the unit of the pixels' pitch. */
  AngularSpectrum(ComplexField field, double wavelength, double pitch) {
    this.field = field;
    carrier = field.carrier(Pupil.whole(field.shape()));
    this.wavelength = wavelength;
    this.pitch = pitch;
    rows = (int) padded(field.height());
    columns = (int) padded(field.width());
    spectrum = paddedField();
    plane = ComplexSamples.allocate(field.values().precision(), rows * columns);
    fourier.forward(new Shape(rows, columns), spectrum);
  }

  static long paddedPixels(Shape shape) {
    return padded(shape.height()) * padded(shape.width());
  }

  /** Returns the least length from twice a side on that has no prime factor above 5. */
  private static long padded(long side) {
    long best = side == 1 ? 1 : Long.MAX_VALUE;
    for (long fives = 1; fives < 4 * side; fives *= 5) {
      for (long odd = fives; odd < 4 * side; odd *= 3) {
        long length = odd;
        while (length < 2 * side) {
          length *= 2;
        }
        best = Math.min(best, length);
      }
    }
    return best;
  }

  /** Returns the field after a distance. Propagation spreads each pixel's noise over the others. */
  ComplexField propagated(double distance) {
    multiply(distance);
    fourier.inverse(new Shape(rows, columns), plane);
    int pixels = field.values().length();
    ComplexSamples values = ComplexSamples.allocate(plane.precision(), pixels);
    for (int row = 0; row < field.height(); row++) {
      plane.copyTo(row * columns, values, row * field.width(), field.width());
    }
    double variance = 0;
    for (int i = 0; i < pixels; i++) {
      variance += field.variance().get(i);
    }
    return ComplexField.of(field.shape(), values, variance / pixels);
  }

  /** The same, with the carrier of the given field taken out. */
  ComplexField withoutCarrier(double distance) {
    ComplexField there = propagated(distance);
    return carrier.equals(Carrier.NONE) ? there : there.minus(carrier.times(1, field.shape()));
  }

  /** Returns how far a distance blurs an edge, but no more than an eighth of the field. */
  int blurInPixels(double distance) {
    double widest = Math.max(field.height(), field.width()) / 8.0;
    return (int) Math.ceil(Math.min(widest, Math.sqrt(wavelength * distance) / pitch));
  }

  /** Tells whether more than the few flattest waves stay in the padded field over a distance. */
  boolean keepsDetail(double distance) {
    int length = Math.max(rows, columns);
    double sine = Math.min(FEWEST_WAVES, length / 4.0) * wavelength / (length * pitch);
    return Math.abs(distance) * sine <= length * pitch / 2;
  }

  /** The factor is even in both frequencies, so it is computed for a quarter of them. */
  private void multiply(double distance) {
    double[] cos = new double[columns / 2 + 1];
    double[] sin = new double[cos.length];
    double roomDown = (rows - field.height()) * pitch;
    double roomAcross = (columns - field.width()) * pitch;
    for (int k = 0; k <= rows / 2; k++) {
      double down = wavelength * k / (rows * pitch);
      for (int l = 0; l < cos.length; l++) {
        double across = wavelength * l / (columns * pitch);
        double along = Math.sqrt(1 - down * down - across * across);
        boolean kept =
            Math.abs(distance) * down <= roomDown * along
                && Math.abs(distance) * across <= roomAcross * along;
        double turns = along * distance / wavelength;
        double angle = 2 * Math.PI * (turns - Math.rint(turns));
        cos[l] = kept ? Math.cos(angle) : 0;
        sin[l] = kept ? Math.sin(angle) : 0;
      }
      multiplyRow(k, cos, sin);
      multiplyRow((rows - k) % rows, cos, sin);
    }
  }

  private void multiplyRow(int row, double[] cos, double[] sin) {
    for (int column = 0, i = row * columns; column < columns; column++, i++) {
      int l = Math.min(column, columns - column);
      double re = spectrum.re().get(i);
      double im = spectrum.im().get(i);
      plane.set(i, re * cos[l] - im * sin[l], re * sin[l] + im * cos[l]);
    }
  }

  private ComplexSamples paddedField() {
    ComplexField level = field.minus(carrier.times(1, field.shape()));
    ComplexSamples values = ComplexSamples.allocate(field.values().precision(), rows * columns);
    Margin down = Margin.of(field.height(), rows, carrier.down());
    Margin across = Margin.of(field.width(), columns, carrier.across());
    double[] background = borderMean(level);
    for (int row = 0, i = 0; row < rows; row++) {
      for (int column = 0; column < columns; column++, i++) {
        int pixel = down.nearest[row] * field.width() + across.nearest[column];
        double weight = down.weight[row] * across.weight[column];
        boolean lost = field.lost(pixel);
        values.set(
            i,
            (lost ? 0 : weight * level.values().re().get(pixel)) + (1 - weight) * background[0],
            (lost ? 0 : weight * level.values().im().get(pixel)) + (1 - weight) * background[1]);
      }
    }
    Shape shape = new Shape(rows, columns);
    return SeparablePhase.of(shape, row -> -down.phase[row], column -> -across.phase[column])
        .takenFrom(values);
  }

  /** A side of one pixel has no border: the field is taken not to change along it. */
  private static double[] borderMean(ComplexField field) {
    int height = field.height();
    int width = field.width();
    double[] sum = new double[2];
    int count = 0;
    for (int i = 0; i < height * width; i++) {
      boolean border =
          (height > 1 && (i < width || i >= (height - 1) * width))
              || (width > 1 && (i + 1) % width <= 1);
      if (border && !field.lost(i)) {
        sum[0] += field.values().re().get(i);
        sum[1] += field.values().im().get(i);
        count++;
      }
    }
    return new double[] {sum[0] / Math.max(1, count), sum[1] / Math.max(1, count)};
  }

  /**
   * For each place on a padded axis, the field's nearest pixel, how much of it is left, and the
   * carrier's phase. That bends in the padding, to meet itself after whole turns.
   */
  private record Margin(int[] nearest, double[] weight, double[] phase) {
    static Margin of(int side, int padded, double carrier) {
      Margin margin = new Margin(new int[padded], new double[padded], new double[padded]);
      double mismatch = Math.IEEEremainder(carrier * padded, 2 * Math.PI);
      for (int i = 0; i < padded; i++) {
        int after = Math.max(0, i - side + 1);
        int before = padded - i;
        margin.nearest[i] = after == 0 ? i : after <= before ? side - 1 : 0;
        double faded = Math.min(1, Math.min(after, before) / (FADE * side));
        margin.weight[i] = (1 + Math.cos(Math.PI * faded)) / 2;
        margin.phase[i] = carrier * i - mismatch * after / (padded - side + 1);
      }
      return margin;
    }
  }
}
