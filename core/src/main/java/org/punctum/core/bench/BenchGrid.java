package org.punctum.core.bench;

import org.punctum.core.fourier.ChirpTransform;
import org.punctum.core.fourier.Direction;
import org.punctum.core.fourier.Factors;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;

/**
 * The periodic grid on which spectra are held, and the linear maps on it.
 *
 * <p>The camera's pixels fill its top left corner. The rest is padding that counts as lost, so that
 * opposite edges of a frame do not touch. The inverse DFT of the grid spans the field of view, and
 * a field x holds only those of its points that lie in the aperture.
 */
final class BenchGrid {
  private static final double PADDING = 1.2;

  /** The aperture's sharp edge rings for about so many resolved pixels. */
  private static final double MARGIN = 1.5;

  final Side rows;
  final Side columns;
  private final Fourier fourier;

  /** Scratch: the aperture's rows at the grid's width, and half of the grid. */
  private final FloatField strip;

  private final FloatField halves;

  /** One of the two directions. Lags and positions are in modulator pixels. */
  static final class Side {
    /** The camera pixels in use, from {@code first} on in a centered frame. */
    final int pixels;

    final int first;
    final int size;

    /** The anchor's position, from the aperture's middle. */
    final double anchor;

    private final double field;
    private final int aperture;
    private final int middle;

    /** x has the points from −reach to reach, or all points if those would overlap. */
    private final int reach;

    private final int points;
    private final float[] intensityMtf;
    private final float[] crossMtf;

    private Side(Bench bench, int frame, int aperture, double anchorFromEdge, double axis) {
      this.aperture = aperture;
      field = bench.fieldOfView();
      anchor = anchorFromEdge - aperture / 2.0;
      pixels = bench.pixelsInUse(frame);
      first = bench.firstInUse(frame, axis);
      middle = frame / 2 - first;
      size = padded(pixels);
      reach = (int) ((aperture / 2.0 + MARGIN * field / pixels) * size / field);
      points = Math.min(size, 2 * reach + 1);
      intensityMtf = mtf(bench, 0);
      crossMtf = mtf(bench, -anchor);
    }

    /** The camera pixels from the axis to an index. Half of the padding lies on either side. */
    double fromAxis(int index, double offset) {
      return (index < (pixels + size) / 2 ? index : index - size) - (middle + offset);
    }

    /** The share of the result's band that the camera sees on its shorter side of the axis. */
    double coverage(double offset) {
      return Math.min(middle + offset + 0.5, pixels - middle - offset - 0.5) / (field / 2);
    }

    /** What a pixel's width and the coherence leave of each lag, unwrapped about a centre. */
    private float[] mtf(Bench bench, double centre) {
      double coherence = bench.coherenceLength() / bench.modulatorPitch();
      float[] mtf = new float[size];
      for (int i = 0; i < size; i++) {
        double lag = centre + Math.IEEEremainder(i * field / size - centre, field);
        double angle = Math.PI * bench.camera().fill() * lag / field;
        double sinc = angle == 0 ? 1 : Math.sin(angle) / angle;
        mtf[i] = (float) (sinc * Math.exp(-0.5 * Math.pow(lag / coherence, 2)));
      }
      return mtf;
    }

    private int indexOfPoint(int point) {
      return Math.floorMod(point - reach, size);
    }

    private ChirpTransform toAperture(double offset) {
      return new ChirpTransform(pixels, middle + offset, aperture, (aperture - 1) / 2.0, 1 / field);
    }
  }

  /** The pixels in use lie around {@code axis}, which need be right only to a few pixels. */
  BenchGrid(Bench bench, Shape frame, OpticalAxis axis, Fourier fourier) {
    Shape aperture = bench.aperture();
    Bench.Anchor disc = bench.anchor();
    rows = new Side(bench, (int) frame.height(), (int) aperture.height(), disc.row(), axis.down());
    columns =
        new Side(bench, (int) frame.width(), (int) aperture.width(), disc.column(), axis.across());
    strip = FloatField.zeros(rows.points * columns.size);
    halves = FloatField.zeros(length() / 2);
    this.fourier = fourier;
  }

  static int padded(long pixels) {
    return 2 * (int) Factors.smoothAbove(Math.round(PADDING * (double) pixels / 2));
  }

  int length() {
    return rows.size * columns.size;
  }

  /** The number of points in a field x. */
  int unknowns() {
    return rows.points * columns.points;
  }

  /** The aperture's share of the field of view. */
  double share() {
    return (double) unknowns() / length();
  }

  boolean onCamera(int index) {
    return index / columns.size < rows.pixels && index % columns.size < columns.pixels;
  }

  /** From an index on the grid to one in a {@link #cameraSpectrum}. */
  int cameraIndex(int index) {
    return index / columns.size * columns.pixels + index % columns.size;
  }

  FloatField spectrum(FloatField x) {
    return spectrum(x, FloatField.zeros(length()));
  }

  /** The unitary DFT of a field in the aperture. Only the aperture's rows need a transform. */
  FloatField spectrum(FloatField x, FloatField into) {
    int width = columns.size;
    FloatField scaled = x.copy().multiply(1 / Math.sqrt(length()));
    strip.clear();
    forEachRun((point, index, count) -> copy(scaled, point, strip, index, count));
    fourier.along(Direction.FORWARD, rows.points, width, 1, strip.samples());
    into.clear();
    for (int row = 0; row < rows.points; row++) {
      copy(strip, row * width, into, rows.indexOfPoint(row) * width, width);
    }
    fourier.along(Direction.FORWARD, 1, rows.size, width, into.samples());
    return into;
  }

  /** The adjoint of {@link #spectrum}. It overwrites its argument. */
  FloatField field(FloatField spectrum) {
    int width = columns.size;
    fourier.along(Direction.INVERSE, 1, rows.size, width, spectrum.samples());
    for (int row = 0; row < rows.points; row++) {
      copy(spectrum, rows.indexOfPoint(row) * width, strip, row * width, width);
    }
    fourier.along(Direction.INVERSE, rows.points, width, 1, strip.samples());
    FloatField x = FloatField.zeros(unknowns());
    forEachRun((point, index, count) -> copy(strip, index, x, point, count));
    return x.multiply(Math.sqrt(length()));
  }

  /** Applies H, which is its own adjoint, to a cross term in place. */
  FloatField blurCross(FloatField cross) {
    return filter(cross, rows.crossMtf, columns.crossMtf);
  }

  FloatField unblurCross(FloatField cross) {
    return filter(cross, reciprocals(rows.crossMtf), reciprocals(columns.crossMtf));
  }

  /**
   * Applies H to an intensity in place. H is real, so along either side two halves of the image can
   * be the two parts of one complex image.
   */
  float[] blurIntensity(float[] intensity) {
    int half = length() / 2;
    System.arraycopy(intensity, 0, halves.re(), 0, half);
    System.arraycopy(intensity, half, halves.im(), 0, half);
    fourier.filter(rows.size / 2, 1, columns.intensityMtf, halves.samples());
    System.arraycopy(halves.re(), 0, intensity, 0, half);
    System.arraycopy(halves.im(), 0, intensity, half, half);
    int width = columns.size / 2;
    for (int at = 0; at < half; at += width) {
      System.arraycopy(intensity, 2 * at, halves.re(), at, width);
      System.arraycopy(intensity, 2 * at + width, halves.im(), at, width);
    }
    fourier.filter(1, width, rows.intensityMtf, halves.samples());
    for (int at = 0; at < half; at += width) {
      System.arraycopy(halves.re(), at, intensity, 2 * at, width);
      System.arraycopy(halves.im(), at, intensity, 2 * at + width, width);
    }
    return intensity;
  }

  /** The mean of each pixel's 3×3 neighbourhood. */
  float[] smooth(float[] image) {
    int width = columns.size;
    float[] smooth = new float[image.length];
    float[] sums = new float[width + 2];
    for (int row = 0; row < rows.size; row++) {
      int above = Math.floorMod(row - 1, rows.size) * width;
      int below = (row + 1) % rows.size * width;
      for (int column = 0; column < width; column++) {
        sums[column + 1] =
            image[above + column] + image[row * width + column] + image[below + column];
      }
      sums[0] = sums[width];
      sums[width + 1] = sums[1];
      for (int column = 0; column < width; column++) {
        smooth[row * width + column] = (sums[column] + sums[column + 1] + sums[column + 2]) / 9;
      }
    }
    return smooth;
  }

  /** The part of x's spectrum that the camera saw. */
  FloatField cameraSpectrum(FloatField x) {
    FloatField whole = spectrum(x);
    FloatField seen = FloatField.zeros(rows.pixels * columns.pixels);
    for (int row = 0; row < rows.pixels; row++) {
      copy(whole, row * columns.size, seen, row * columns.pixels, columns.pixels);
    }
    return seen;
  }

  /**
   * Evaluates a {@link #cameraSpectrum} at the middles of the modulator's pixels. The energy is
   * kept.
   */
  ComplexSamples image(FloatField seen, OpticalAxis axis, double scale) {
    return ChirpTransform.apply(
        rows.toAperture(axis.down()),
        columns.toAperture(axis.across()),
        seen.copy().multiply(scale / rows.field).samples(),
        fourier);
  }

  private FloatField filter(FloatField image, float[] byRow, float[] byColumn) {
    fourier.filter(rows.size, 1, byColumn, image.samples());
    fourier.filter(1, columns.size, byRow, image.samples());
    return image;
  }

  /** Lags that the blur all but removes are not restored, which would only amplify noise. */
  private static float[] reciprocals(float[] mtf) {
    float[] inverse = new float[mtf.length];
    for (int i = 0; i < mtf.length; i++) {
      inverse[i] = mtf[i] / Math.max(mtf[i] * mtf[i], 0.01f);
    }
    return inverse;
  }

  /** Consecutive points of x that are also consecutive in the strip. */
  private interface Run {
    void visit(int point, int index, int count);
  }

  private void forEachRun(Run run) {
    int start = columns.indexOfPoint(0);
    int beforeWrap = Math.min(columns.points, columns.size - start);
    for (int row = 0; row < rows.points; row++) {
      int point = row * columns.points;
      int index = row * columns.size;
      run.visit(point, index + start, beforeWrap);
      run.visit(point + beforeWrap, index, columns.points - beforeWrap);
    }
  }

  private static void copy(FloatField source, int from, FloatField target, int to, int count) {
    System.arraycopy(source.re(), from, target.re(), to, count);
    System.arraycopy(source.im(), from, target.im(), to, count);
  }
}
