package org.punctum.core.bench;

import java.util.Arrays;
import org.punctum.core.fourier.ChirpTransform;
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
  private final Shape shape;
  private final Fourier fourier;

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

    /** Camera pixels past the result's highest frequency are left out. */
    private Side(Bench bench, int frame, int aperture, double anchorFromEdge, double axis) {
      this.aperture = aperture;
      field = bench.fieldOfView();
      anchor = anchorFromEdge - aperture / 2.0;
      pixels = Math.min(frame, bench.fullSide());
      int centred = frame / 2 + (int) Math.rint(axis) - pixels / 2;
      first = Math.max(0, Math.min(frame - pixels, centred));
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
    shape = new Shape(rows.size, columns.size);
    this.fourier = fourier;
  }

  static int padded(long pixels) {
    return (int) Factors.smoothAbove(Math.round(PADDING * (double) pixels));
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

  /** The unitary DFT of a field in the aperture. */
  FloatField spectrum(FloatField x, FloatField into) {
    Arrays.fill(into.re(), 0);
    Arrays.fill(into.im(), 0);
    FloatField scaled = x.copy().multiply(1 / Math.sqrt(length()));
    forEachRun((point, index, count) -> copy(scaled, point, into, index, count));
    fourier.forward(shape, into.samples());
    return into;
  }

  /** The adjoint of {@link #spectrum}. It overwrites its argument. */
  FloatField field(FloatField spectrum) {
    fourier.inverse(shape, spectrum.samples());
    FloatField x = FloatField.zeros(unknowns());
    forEachRun((point, index, count) -> copy(spectrum, index, x, point, count));
    return x.multiply(Math.sqrt(length()));
  }

  /** Applies H, which is its own adjoint, to a cross term in place. */
  FloatField blurCross(FloatField cross) {
    return filter(cross, rows.crossMtf, columns.crossMtf);
  }

  FloatField unblurCross(FloatField cross) {
    return filter(cross, reciprocals(rows.crossMtf), reciprocals(columns.crossMtf));
  }

  /** Applies H to an intensity in place. {@code spare} is overwritten. */
  float[] blurIntensity(float[] intensity, float[] spare) {
    Arrays.fill(spare, 0);
    return filter(new FloatField(intensity, spare), rows.intensityMtf, columns.intensityMtf).re();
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
    fourier.inverse(shape, image.samples());
    float[] re = image.re();
    float[] im = image.im();
    for (int row = 0, at = 0; row < byRow.length; row++) {
      float ofRow = byRow[row];
      for (int column = 0; column < byColumn.length; column++, at++) {
        float factor = ofRow * byColumn[column];
        re[at] *= factor;
        im[at] *= factor;
      }
    }
    fourier.forward(shape, image.samples());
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

  /** Consecutive points of x that are also consecutive on the grid. */
  private interface Run {
    void visit(int point, int index, int count);
  }

  private void forEachRun(Run run) {
    int start = columns.indexOfPoint(0);
    int beforeWrap = Math.min(columns.points, columns.size - start);
    for (int row = 0; row < rows.points; row++) {
      int point = row * columns.points;
      int index = rows.indexOfPoint(row) * columns.size;
      run.visit(point, index + start, beforeWrap);
      run.visit(point + beforeWrap, index, columns.points - beforeWrap);
    }
  }

  private static void copy(FloatField source, int from, FloatField target, int to, int count) {
    System.arraycopy(source.re(), from, target.re(), to, count);
    System.arraycopy(source.im(), from, target.im(), to, count);
  }
}
