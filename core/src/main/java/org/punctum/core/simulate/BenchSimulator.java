package org.punctum.core.simulate;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.EigenDecomposition_F64;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.fourier.ChirpTransform;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Exposure.Simulation;

/**
 * Records an object on a {@link Bench}. It does not use the solver's model: the fields lie on finer
 * grids, reach the camera by Fourier sums, and are integrated over each pixel by quadrature.
 *
 * @param frame the camera's shape
 * @param readNoise in photons
 * @param saturation the highest value that is not clipped
 */
public record BenchSimulator(
    Setup setup, Shape frame, Noise noise, double readNoise, double saturation, long seed)
    implements Serializable {
  private static final long MOST_PIXELS = 1 << 24;

  /** Samples along each modulator pixel. The lens changes faster than the specimen. */
  private static final int SPECIMEN_SAMPLES = 2;

  private static final int LENS_SAMPLES = 8;

  /** A diffuser's grains in modulator pixels, and its phase in radians, as standard deviations. */
  private static final double GRAIN = 2.5;

  private static final double ROUGHNESS = 2.5;

  /** Samples of a field, with the place of the aperture's middle among their indices. */
  private record Patch(
      ComplexSamples values, int height, double middleRow, double middleColumn, int samples) {}

  /** A point of a pixel, from its middle. */
  private record Node(double place, double weight) {}

  public BenchSimulator {
    if (noise instanceof Noise.Gaussian) {
      throw new UsageException("A bench counts photons, so give `photons` in place of `snr`.");
    }
    if (!(readNoise >= 0 && readNoise <= 1e18 && saturation > 0)) {
      throw new UsageException(
          "`read-noise` cannot be negative, and `saturation` must be positive.");
    }
    if (frame.pixels() > MOST_PIXELS) {
      throw new UsageException(
          "Frames of %s are past the limit of 4096x4096 for a simulated bench. Check the lengths."
              .formatted(frame));
    }
    try {
      Objects.requireNonNull(setup.bench()).check(frame);
    } catch (Rejection impossible) {
      throw new UsageException("Cannot simulate this bench: " + impossible.getMessage() + ".");
    }
  }

  public Bench bench() {
    return Objects.requireNonNull(setup.bench());
  }

  /** Returns a random, smooth phase screen that fills the aperture. */
  public ComplexSamples diffuser(long signal, Precision precision, Fourier fourier) {
    Shape shape = bench().aperture();
    int pixels = (int) shape.pixels();
    ComplexSamples screen =
        new Speckle(seed, signal, Speckle.NO_PIXEL).segment(0, pixels, Precision.DOUBLE);
    for (int i = 0; i < pixels; i++) {
      double frequency =
          Math.hypot(
              Math.IEEEremainder((double) Math.floorDiv(i, shape.width()) / shape.height(), 1),
              Math.IEEEremainder((double) (i % shape.width()) / shape.width(), 1));
      double passed = Math.exp(-2 * Math.pow(Math.PI * GRAIN * frequency, 2));
      screen.set(i, passed * screen.re().get(i), passed * screen.im().get(i));
    }
    fourier.inverse(shape, screen);
    double radians = ROUGHNESS / Math.sqrt(screen.energy() / (2.0 * pixels));
    ComplexSamples object = ComplexSamples.allocate(precision, pixels);
    for (int i = 0; i < pixels; i++) {
      object.set(i, Math.cos(radians * screen.re().get(i)), Math.sin(radians * screen.re().get(i)));
    }
    return object;
  }

  /**
   * Records an object of the aperture's shape. The anchor is clear, and lit as brightly as the
   * object's brightest pixel. The truth is the light outside the anchor, as far as the camera and
   * the result's pixels resolve it.
   */
  public Simulation simulate(long signal, ComplexSamples object, Fourier fourier) {
    Patch specimen = specimen(object, fourier);
    double[][] light = integrate(specimen, lens(), fourier);
    double mean = Arrays.stream(light).flatMapToDouble(Arrays::stream).average().orElseThrow();
    double scale = noise instanceof Noise.Poisson poisson ? poisson.photons() / mean : 1;
    List<Double> bracket = bench().bracket();
    double longest = Collections.max(bracket);
    List<Samples> frames = new ArrayList<>();
    for (double[] image : light) {
      for (double time : bracket) {
        IndexedRandom draws = new IndexedRandom(seed, signal, frames.size());
        frames.add(detect(image, scale * time / longest, draws, object.precision()));
      }
    }
    double total = bracket.stream().mapToDouble(Double::doubleValue).sum() / longest;
    return new Simulation(
        truth(specimen, Math.sqrt(scale * total), object.precision(), fourier), frames);
  }

  /**
   * Interpolates the object through its spectrum, scales it to at most 1, and clears the anchor.
   */
  private Patch specimen(ComplexSamples object, Fourier fourier) {
    ObjectStatistics brightness = new ObjectStatistics(0);
    brightness.add(object);
    brightness.requireLight(false);
    double peak = 0;
    for (int i = 0; i < object.length(); i++) {
      peak = Math.max(peak, Complex.at(object, i).modulus());
    }
    int height = (int) bench().aperture().height();
    int width = (int) bench().aperture().width();
    ComplexSamples spectrum =
        ChirpTransform.apply(
            analysis(height),
            analysis(width),
            scaled(object, 1 / (peak * object.length()), Precision.FLOAT),
            fourier);
    ComplexSamples fine =
        ChirpTransform.apply(synthesis(height), synthesis(width), spectrum, fourier);
    int fineWidth = SPECIMEN_SAMPLES * width;
    for (int i = 0; i < fine.length(); i++) {
      double open =
          1 - inAnchor(distance(i / fineWidth, i % fineWidth, SPECIMEN_SAMPLES), SPECIMEN_SAMPLES);
      fine.set(i, open * fine.re().get(i), open * fine.im().get(i));
    }
    return patch(fine, SPECIMEN_SAMPLES * height, 0, 0, SPECIMEN_SAMPLES);
  }

  private static ChirpTransform analysis(int side) {
    return new ChirpTransform(side, (side - 1) / 2.0, side, side >> 1, -1.0 / side);
  }

  private static ChirpTransform synthesis(int side) {
    int fine = SPECIMEN_SAMPLES * side;
    return new ChirpTransform(side, side >> 1, fine, (fine - 1) / 2.0, 1.0 / fine);
  }

  private Patch lens() {
    Bench.Anchor disc = bench().anchor();
    int top = (int) Math.floor((disc.row() - disc.radius()) * LENS_SAMPLES) - 1;
    int left = (int) Math.floor((disc.column() - disc.radius()) * LENS_SAMPLES) - 1;
    int side = (int) (2 * disc.radius() * LENS_SAMPLES) + 4;
    ComplexSamples values = ComplexSamples.allocate(Precision.FLOAT, side * side);
    for (int i = 0; i < values.length(); i++) {
      double distance = distance(top + i / side, left + i % side, LENS_SAMPLES);
      Complex value = Complex.polar(inAnchor(distance, LENS_SAMPLES), disc.phaseAt(distance));
      values.set(i, value.re(), value.im());
    }
    return patch(values, side, top, left, LENS_SAMPLES);
  }

  private Patch patch(ComplexSamples values, int height, int top, int left, int samples) {
    Shape aperture = bench().aperture();
    return new Patch(
        values,
        height,
        ((double) aperture.height() * samples - 1) / 2 - top,
        ((double) aperture.width() * samples - 1) / 2 - left,
        samples);
  }

  private double distance(int row, int column, int samples) {
    return bench().anchor().distanceTo((row + 0.5) / samples, (column + 0.5) / samples);
  }

  /** The share of a sample's area that the anchor covers. */
  private double inAnchor(double distance, int samples) {
    return Math.max(0, Math.min(1, (bench().anchor().radius() - distance) * samples + 0.5));
  }

  /** Returns the light that each mask puts on each camera pixel. */
  private double[][] integrate(Patch specimen, Patch lens, Fourier fourier) {
    double[][] light = new double[setup.masks().count()][(int) frame.pixels()];
    List<Node> nodes = nodes();
    for (Node down : nodes) {
      ComplexSamples specimenRows = alongRows(specimen, down.place, fourier);
      ComplexSamples lensRows = alongRows(lens, down.place, fourier);
      for (Node across : nodes) {
        ComplexSamples s = alongColumns(specimen, specimenRows, across.place, fourier);
        ComplexSamples r = alongColumns(lens, lensRows, across.place, fourier);
        for (int i = 0; i < s.length(); i++) {
          Complex ofLens = Complex.at(r, i).times(area(lens));
          Complex ofSpecimen = Complex.at(s, i).times(area(specimen));
          for (int mask = 0; mask < light.length; mask++) {
            light[mask][i] +=
                down.weight * across.weight * setup.masks().get(mask).intensity(ofLens, ofSpecimen);
          }
        }
      }
    }
    return light;
  }

  /** A sample's area, with the factor that makes the Fourier sum keep the energy. */
  private double area(Patch patch) {
    return 1 / (bench().fieldOfView() * patch.samples * patch.samples);
  }

  private ComplexSamples alongRows(Patch patch, double place, Fourier fourier) {
    return new ChirpTransform(
            patch.height, patch.middleRow, (int) frame.height(), axisRow() - place, rate(patch))
        .columnsToRows(patch.values, fourier);
  }

  private ComplexSamples alongColumns(
      Patch patch, ComplexSamples halfway, double place, Fourier fourier) {
    int width = patch.values.length() / patch.height;
    return new ChirpTransform(
            width, patch.middleColumn, (int) frame.width(), axisColumn() - place, rate(patch))
        .columnsToRows(halfway, fourier);
  }

  private double rate(Patch patch) {
    return -1 / (bench().fieldOfView() * patch.samples);
  }

  /** Gauss and Legendre's rule, by Golub and Welsch. Coarser sampling needs more points. */
  private List<Node> nodes() {
    int count = 2 + (int) Math.ceil(2 / bench().oversampling());
    DMatrixRMaj jacobi = new DMatrixRMaj(count, count);
    for (int k = 1; k < count; k++) {
      jacobi.set(k, k - 1, k / Math.sqrt(4.0 * k * k - 1));
      jacobi.set(k - 1, k, jacobi.get(k, k - 1));
    }
    EigenDecomposition_F64<DMatrixRMaj> eigen = DecompositionFactory_DDRM.eig(count, true, true);
    eigen.decompose(jacobi);
    List<Node> nodes = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      double place = eigen.getEigenvalue(k).real * bench().camera().fill() / 2;
      nodes.add(new Node(place, Math.pow(eigen.getEigenVector(k).get(0), 2)));
    }
    return nodes;
  }

  private Samples detect(double[] light, double scale, IndexedRandom draws, Precision precision) {
    int width = (int) frame.width();
    IndexMap stored =
        setup.centered()
            ? IndexMap.identity()
            : IndexMap.roll(frame, -(frame.height() / 2), -(frame.width() / 2));
    double beamstop = bench().camera().beamstop();
    Samples values = precision.allocate(light.length);
    for (int i = 0; i < light.length; i++) {
      boolean hidden =
          beamstop > 0
              && Math.hypot(Math.floorDiv(i, width) - axisRow(), i % width - axisColumn())
                  < beamstop;
      double value = hidden ? 0 : scale * light[i];
      draws.at(i);
      value = noise instanceof Noise.Poisson ? draws.poisson(value) : value;
      value += readNoise > 0 ? readNoise * draws.normal() : 0;
      values.set((int) stored.apply(i), value > saturation ? Math.floor(saturation) + 1 : value);
    }
    return values;
  }

  private ComplexSamples truth(Patch specimen, double scale, Precision precision, Fourier fourier) {
    Bench bench = bench();
    Shape aperture = bench.aperture();
    int rows = bench.pixelsInUse(frame.height());
    int columns = bench.pixelsInUse(frame.width());
    double row = axisRow() - bench.firstInUse(frame.height(), axis().down());
    double column = axisColumn() - bench.firstInUse(frame.width(), axis().across());
    int width = specimen.values.length() / specimen.height;
    ComplexSamples spectrum =
        ChirpTransform.apply(
            new ChirpTransform(specimen.height, specimen.middleRow, rows, row, rate(specimen)),
            new ChirpTransform(width, specimen.middleColumn, columns, column, rate(specimen)),
            specimen.values,
            fourier);
    ComplexSamples image =
        ChirpTransform.apply(
            toAperture(rows, row, aperture.height()),
            toAperture(columns, column, aperture.width()),
            spectrum,
            fourier);
    return scaled(
        bench.clearAnchor(image), scale * area(specimen) / bench.fieldOfView(), precision);
  }

  private ChirpTransform toAperture(int frequencies, double zero, long side) {
    return new ChirpTransform(
        frequencies, zero, (int) side, (side - 1) / 2.0, 1 / bench().fieldOfView());
  }

  private double axisRow() {
    return (frame.height() >> 1) + axis().down();
  }

  private double axisColumn() {
    return (frame.width() >> 1) + axis().across();
  }

  private OpticalAxis axis() {
    return Objects.requireNonNullElse(bench().axis(), OpticalAxis.MIDDLE);
  }

  private static ComplexSamples scaled(ComplexSamples values, double factor, Precision precision) {
    ComplexSamples scaled = ComplexSamples.allocate(precision, values.length());
    for (int i = 0; i < values.length(); i++) {
      scaled.set(i, factor * values.re().get(i), factor * values.im().get(i));
    }
    return scaled;
  }
}
