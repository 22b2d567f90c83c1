package org.punctum.core;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PublicApi;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.diagnostics.Unchecked;
import org.punctum.core.fringe.FittedInstrument;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.optics.OpticalAxis.EmptyFrame;
import org.punctum.core.optics.Optics;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Status;
import org.punctum.core.solve.Syntax;

/**
 * Reconstructs one signal from arrays, without Spark.
 *
 * <pre>{@code
 * Punctum.Result result =
 *     new Punctum().optics(Optics.REFERENCE).phaseSteps(0, 90, 180, 270)
 *         .reconstruct(height, width, frames);
 * double phase = Math.atan2(result.im()[0], result.re()[0]);
 * }</pre>
 *
 * <p>Each setting has the name, meaning and default of an option of {@code punctum reconstruct}.
 * Once it is set up, an instance may reconstruct on many threads at once.
 */
@PublicApi
public final class Punctum {
  private final Setting.Values values = new Setting.Values();

  /** Starts with Ψ, Fourier optics, the paper's four masks and the algebraic estimator. */
  public Punctum() {}

  /** Sets which pairs of entries interfere. */
  public Punctum ensemble(Ensemble value) {
    return set(Setting.ENSEMBLE, value);
  }

  /** Sets what lies between the masks and the detector. */
  public Punctum optics(Optics value) {
    return set(Setting.OPTICS, value);
  }

  /** Sets the anchor's row-major index, from 0. */
  public Punctum anchor(long index) {
    return set(Setting.ANCHOR, index);
  }

  /** Says whether the zero frequency is in the middle of each frame, as after fftshift. */
  public Punctum centered(boolean value) {
    return set(Setting.CENTERED, value);
  }

  /**
   * Takes the frames as three or more steps of the reference's phase; with none, estimates them.
   */
  public Punctum phaseSteps(double... degrees) {
    set(
        Setting.PHASE_STEPS,
        degrees.length == 0 ? MaskSet.unknownSteps() : MaskSet.phaseSteps(degrees));
    values.clear(Setting.FRAME);
    return this;
  }

  /** Says whether each frame's step, exposure and tilt, and the camera's gamma, are fitted. */
  public Punctum selfCalibrate(boolean value) {
    return set(Setting.SELF_CALIBRATE, value);
  }

  /** Sets four or more measured masks, each as {Re a0, Im a0, Re a1, Im a1}. */
  public Punctum frame(double[]... coefficients) {
    List<Mask> measured = new ArrayList<>();
    for (double[] a : coefficients) {
      if (a.length != 4) {
        throw new PunctumException("A mask has four coefficients, not " + a.length + ".");
      }
      measured.add(new Mask(new Complex(a[0], a[1]), new Complex(a[2], a[3])));
    }
    return set(Setting.FRAME, MaskSet.measured(measured));
  }

  /** With 8, Φ has four masks with the ramp along the row index, and then four along the other. */
  public Punctum masks(int count) {
    return set(Setting.MASKS, count);
  }

  /** Sets the intensity of the reference or anchor alone, in the frames' units. */
  public Punctum referenceIntensity(double value) {
    return set(Setting.REFERENCE_INTENSITY, value);
  }

  /** Sets how intensities become entries. */
  public Punctum estimator(Estimator value) {
    return set(Setting.ESTIMATOR, value);
  }

  /** Describes the detector to {@link Estimator#POISSON}: counts a photon, and noise in counts. */
  public Punctum detector(double gain, double noise) {
    return set(Setting.DETECTOR_GAIN, gain).set(Setting.READ_NOISE, noise);
  }

  /**
   * Sets the noise that {@link Estimator#SDP} allows each value, 0 for none. By default it is
   * measured.
   */
  public Punctum noiseLevel(double deviation) {
    return set(Setting.NOISE_LEVEL, deviation);
  }

  /** Takes values above this level as lost. */
  public Punctum saturation(double level) {
    return set(Setting.SATURATION, level);
  }

  /** Says whether each pixel's variance is wanted. */
  public Punctum variance(boolean wanted) {
    return set(Setting.VARIANCE, wanted);
  }

  /** Says whether each pixel's mean intensity is wanted. It needs phase steps of a reference. */
  public Punctum mean(boolean wanted) {
    return set(Setting.MEAN, wanted);
  }

  /** Sets a bench's aperture, in modulator pixels. It is the result's shape. */
  public Punctum aperture(int height, int width) {
    return set(Setting.APERTURE, new Shape(height, width));
  }

  /** Places a bench's anchor, in modulator pixels from the aperture's top left corner. */
  public Punctum anchorDisc(double row, double column, double radius) {
    return set(
        Setting.ANCHOR_DISC,
        withJavaMessages(() -> new Bench.Anchor(row, column, radius, Bench.Anchor.USUAL_RIM)));
  }

  /** Sets the frequency at the rim of the anchor's lens, in cycles a modulator pixel. */
  public Punctum anchorLens(double cycles) {
    return set(Setting.ANCHOR_LENS, cycles);
  }

  /** Sets a bench's wavelength. */
  public Punctum wavelength(double metres) {
    return set(Setting.WAVELENGTH, metres);
  }

  /** Sets the focal length of the lens between a bench's modulator and its camera. */
  public Punctum focalLength(double metres) {
    return set(Setting.FOCAL_LENGTH, metres);
  }

  /** Sets the pitch of a bench's camera. */
  public Punctum pixelPitch(double metres) {
    return set(Setting.PIXEL_PITCH, metres);
  }

  /** Sets the pitch of a bench's modulator, which is also the result's. */
  public Punctum modulatorPitch(double metres) {
    return set(Setting.MODULATOR_PITCH, metres);
  }

  /** Sets a camera pixel's sensitive width over its pitch. */
  public Punctum fillFactor(double share) {
    return set(Setting.FILL_FACTOR, share);
  }

  /** Sets the light's coherence length across a bench's modulator. */
  public Punctum coherenceLength(double metres) {
    return set(Setting.COHERENCE_LENGTH, metres);
  }

  /** Sets the radius of the shadow about a bench's axis, in camera pixels. */
  public Punctum beamstop(double radius) {
    return set(Setting.BEAMSTOP, radius);
  }

  /** Finds a bench's axis in a row-major frame of the empty aperture through a flat mask. */
  public Punctum empty(int height, int width, double[] frame) {
    return set(Setting.EMPTY, withJavaMessages(() -> EmptyFrame.of(height, width, frame)));
  }

  /** Places a bench's axis, in camera pixels from the frame's middle. */
  public Punctum axisOffset(double down, double across) {
    return set(Setting.AXIS_OFFSET, withJavaMessages(() -> new OpticalAxis(down, across, null)));
  }

  /** Says that each of a bench's masks has several frames in a row, with these exposure times. */
  public Punctum bracket(double... times) {
    return set(Setting.BRACKET, Arrays.stream(times).boxed().toList());
  }

  /** Limits the steps of a bench's refinement; 0 gives the closed form. */
  public Punctum refine(int steps) {
    return set(Setting.REFINE, steps);
  }

  /**
   * Reconstructs a signal of {@code height × width} pixels; a line has height 1. On a bench this is
   * the shape of the frames, and the result has the aperture's.
   *
   * @param frames one for each mask, row-major, with NaN for a lost value; they are not changed
   * @throws PunctumException if the settings conflict, or the frames hold no result
   */
  public Result reconstruct(int height, int width, double[]... frames) {
    return solve(height, width, Arrays.stream(frames).map(f -> Samples.of(f.clone())).toList());
  }

  /** As {@link #reconstruct(int, int, double[][])}, in single precision. */
  public Result reconstruct(int height, int width, float[]... frames) {
    return solve(height, width, Arrays.stream(frames).map(f -> Samples.of(f.clone())).toList());
  }

  /** Returns these settings for Punctum's other modules. Their type is not public API. */
  public SolverSettings settings() {
    return withJavaMessages(values::toSettings);
  }

  private <T> Punctum set(Setting<T> setting, T value) {
    values.set(setting, value);
    return this;
  }

  private static <T> T withJavaMessages(Supplier<T> work) {
    try {
      return work.get();
    } catch (PunctumException e) {
      throw new PunctumException(Syntax.JAVA.spell(e.getMessage()), e);
    }
  }

  private Result solve(int height, int width, List<Samples> frames) {
    if (frames.isEmpty()) {
      throw new PunctumException("There are no frames: pass one array for each mask.");
    }
    SignalSolver solver = new SignalSolver(settings());
    return withJavaMessages(() -> new Result(solver.solve(new Shape(height, width), frames)));
  }

  /** A signal, row-major, and how far to trust it. A figure that the data cannot give is NaN. */
  @PublicApi
  public static final class Result {
    private final Shape shape;
    private final double[] re;
    private final double[] im;
    private final double @Nullable [] variance;
    private final double @Nullable [] mean;
    private final Quality quality;

    private Result(Solution solution) {
      shape = solution.shape();
      re = doubles(solution.values().re());
      im = doubles(solution.values().im());
      variance = solution.variance() == null ? null : doubles(solution.variance());
      mean = solution.mean() == null ? null : doubles(solution.mean());
      quality = solution.quality();
    }

    /** Returns the number of rows. */
    public int height() {
      return (int) shape.height();
    }

    /** Returns the number of columns. */
    public int width() {
      return (int) shape.width();
    }

    /** Returns the real parts. The array is the caller's to keep. */
    public double[] re() {
      return re;
    }

    /** Returns the imaginary parts. The array is the caller's to keep. */
    public double[] im() {
      return im;
    }

    /** Returns each pixel's expected squared error, if it was wanted. */
    public Optional<double[]> variance() {
      return Optional.ofNullable(variance);
    }

    /** Returns the intensity about which each pixel's fringes swing, if it was wanted. */
    public Optional<double[]> mean() {
      return Optional.ofNullable(mean);
    }

    /** Returns {@link Status#OK} or {@link Status#DEGRADED}. */
    public Status status() {
      return quality.status();
    }

    /** Returns why the result is degraded, if it is. */
    public Optional<String> reason() {
      return Optional.ofNullable(quality.reason()).map(Syntax.JAVA::spell);
    }

    /** Returns the expected squared error after the best global phase, over the energy. */
    public double predictedNmse() {
      return quality.predictedNmse();
    }

    /** Returns the root-mean-square noise of one intensity, in the frames' units. */
    public double noiseLevel() {
      return quality.noiseLevel();
    }

    /** Returns the number of entries that could not be solved, and were set to zero. */
    public long lostPixels() {
      return quality.lostPixels();
    }

    /**
     * Returns the phase steps in degrees if they were estimated or fitted, and otherwise nothing.
     */
    public List<Double> phaseSteps() {
      return quality.phaseSteps();
    }

    /**
     * Returns each frame's exposure over the first one's if it was fitted, and otherwise nothing.
     */
    public List<Double> exposures() {
      return fitted(FittedInstrument::exposures).orElse(List.of());
    }

    /** Returns the degrees by which each step grows from left to right, if that was fitted. */
    public List<Double> tiltsAcross() {
      return fitted(FittedInstrument::tiltsAcross).orElse(List.of());
    }

    /** Returns the degrees by which each step grows from top to bottom, if that was fitted. */
    public List<Double> tiltsDown() {
      return fitted(FittedInstrument::tiltsDown).orElse(List.of());
    }

    /** Returns the camera's gamma, if it was fitted. */
    public double gamma() {
      return fitted(FittedInstrument::gamma).orElse(Double.NaN);
    }

    /** Returns the visibility of a bench's fringes, if it was fitted. */
    public double visibility() {
      return quality.bench() == null ? Double.NaN : quality.bench().visibility();
    }

    /** Returns the stray light on each pixel of a bench's camera, if it was fitted. */
    public double background() {
      return quality.bench() == null ? Double.NaN : quality.bench().background();
    }

    /** Returns what the frames gave no means to check, and why. */
    public List<String> unchecked() {
      return quality.unchecked().stream().map(Unchecked::text).toList();
    }

    private <T> Optional<T> fitted(Function<FittedInstrument, T> figure) {
      return Optional.ofNullable(quality.instrument()).map(figure);
    }

    private static double[] doubles(Samples samples) {
      double[] array = new double[samples.length()];
      samples.copyTo(0, Samples.of(array), 0, array.length);
      return array;
    }
  }
}
