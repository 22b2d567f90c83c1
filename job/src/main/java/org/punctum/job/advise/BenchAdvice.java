package org.punctum.job.advise;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.punctum.core.compare.Overlap;
import org.punctum.core.contract.UsageException;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.BenchSimulator;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SolverSettings;

/** Proposes what the user has left open of a bench, and simulates it to find the error. */
public final class BenchAdvice {
  /** Above the 2 that the refinement needs, with room for a lens that is a little shorter. */
  private static final double OVERSAMPLING = 2.5;

  /** The anchor's radius over the aperture's shorter side. It then has 8 % of the light. */
  private static final double ANCHOR_SHARE = 0.16;

  /** A proposed aperture is no larger than this, so that the simulation takes seconds. */
  private static final int LARGEST_PROPOSED = 256;

  /** The photons in a camera pixel, on average. They give about −42 dB. */
  private static final double USUAL_PHOTONS = 1600;

  /** The shortest exposure fills the brightest pixel to this share. */
  private static final double FILLED = 0.7;

  /** A larger step between exposures would leave some pixels with few photons. */
  private static final double LARGEST_STEP = 10;

  /** Settings that describe this simulation or hold their default, and so are not printed. */
  private static final List<Setting<?>> UNPRINTED =
      List.of(Setting.ENSEMBLE, Setting.ANCHOR, Setting.AXIS_OFFSET);

  private static final Shape ANY_CAMERA = new Shape(1 << 14, 1 << 14);

  private final Setting.Values values;
  private final Shape camera;
  private final Fourier fourier = new Fourier();

  /** Completes {@code values} with the proposals. */
  public BenchAdvice(Setting.Values values, @Nullable Shape camera, @Nullable Shape object) {
    Double wavelength = values.given(Setting.WAVELENGTH);
    Double pixel = values.given(Setting.PIXEL_PITCH);
    Double modulator = values.given(Setting.MODULATOR_PITCH);
    if (wavelength == null || pixel == null || modulator == null) {
      throw new UsageException(
          "Advice on a bench needs the camera's --pixel-pitch, the --modulator-pitch"
              + " and the --wavelength.");
    }
    this.values = values;
    this.camera = Objects.requireNonNullElse(camera, ANY_CAMERA);
    long side = Math.min(this.camera.height(), this.camera.width());
    long largest = Math.min(LARGEST_PROPOSED, (long) (side / OVERSAMPLING));
    long proposed = Math.max(Bench.LEAST_SIDE, largest);
    propose(Setting.APERTURE, object != null ? object : new Shape(proposed, proposed));
    Shape aperture = values.get(Setting.APERTURE);
    if (object != null && !object.equals(aperture)) {
      throw new UsageException(
          "--aperture is %s, but the object is %s. Leave --aperture out."
              .formatted(aperture, object));
    }
    double longer = (double) Math.max(aperture.height(), aperture.width());
    double field = Math.max(2.05 * longer, Math.min(OVERSAMPLING * longer, (double) side));
    propose(Setting.FOCAL_LENGTH, Math.ceil(1e5 * field * pixel * modulator / wavelength) / 1e5);
    propose(Setting.ANCHOR_DISC, anchor(aperture, Math.abs(values.get(Setting.ANCHOR_LENS))));
    propose(Setting.PHASE_STEPS, MaskSet.phaseSteps(0, 90, 180, 270));
    values.set(Setting.CENTERED, true);
    values.set(Setting.AXIS_OFFSET, OpticalAxis.MIDDLE);
    values.toSettings(); // Refuses an impossible bench before a large object is read.
  }

  /**
   * Returns the proposal as a config file, with the reasons as its comments.
   *
   * @param budget the photons in a camera pixel on average, or null to propose them
   * @param object null for a diffuser, with exposures that would also hold an empty aperture
   */
  public String describe(@Nullable Double budget, @Nullable ComplexSamples object) {
    double photons = Objects.requireNonNullElse(budget, USUAL_PHOTONS);
    Noise noise = new Noise.Poisson(photons);
    Bench bench = simulator(noise).bench();
    ComplexSamples specimen =
        object != null ? object : simulator(noise).diffuser(0, Precision.FLOAT, fourier);
    double peak =
        peak(simulator(noise).simulate(0, object != null ? object : clear(bench), fourier));
    propose(Setting.BRACKET, bracket(peak));
    BenchSimulator simulator = simulator(noise);
    Simulation simulation = simulator.simulate(0, specimen, fourier);
    double nmse = error(simulation, simulator.frame());

    List<String> lines = new ArrayList<>();
    lines.add(
        format(
            "# The oversampling is %.2f, and the result needs %s of the camera's pixels.",
            bench.oversampling(), new Shape(bench.fullSide(), bench.fullSide())));
    if (!bench.resolvesIntensity()) {
      lines.add("# That is below 2, so the refinement is left out. Use a longer focal length.");
    }
    if (Math.min(camera.height(), camera.width()) < 0.95 * bench.fullSide()) {
      lines.add("# The camera has fewer, so the finest detail is lost. Use a smaller aperture.");
    }
    lines.add(format("# Expose for %,.0f photons in a camera pixel, on average.", photons));
    lines.add(
        format(
            "# The brightest pixel of %s then gets %,.0f.",
            object == null ? "a clear specimen" : "the object", peak));
    lines.add(
        Double.isFinite(fullWell())
            ? "# Record each mask with each exposure of the bracket, if there is one below."
            : "# Give --saturation to learn which shorter exposures that needs.");
    lines.add(
        format(
            "# Expected NMSE, by simulating %s: %s",
            object == null ? "a diffuser" : "the object", Advice.error(nmse)));
    settings().forEach((key, value) -> lines.add(key + " = " + value));
    return String.join(System.lineSeparator(), lines);
  }

  /** An odd number of half waves across the lens puts light on the axis, and an even one none. */
  private static Bench.Anchor anchor(Shape aperture, double rim) {
    double wanted = ANCHOR_SHARE * (double) Math.min(aperture.height(), aperture.width());
    double radius = rim < 0.1 ? wanted : (2 * Math.floor(wanted * rim / 2) + 1) / rim;
    double middle = Math.ceil(radius) + 2;
    return new Bench.Anchor(middle, middle, Math.rint(100 * radius) / 100, rim);
  }

  private List<Double> bracket(double peak) {
    double range = peak / (FILLED * fullWell());
    List<Double> times = new ArrayList<>(List.of(1.0));
    int steps = (int) Math.ceil(Math.log(range) / Math.log(LARGEST_STEP));
    for (int step = 1; range > 1 && step <= steps; step++) {
      times.add(Double.valueOf(format("%.2g", Math.pow(range, (double) -step / steps))));
    }
    return times;
  }

  private double error(Simulation simulation, Shape frame) {
    for (Samples image : simulation.frames()) {
      for (int i = 0; i < image.length(); i++) {
        image.set(i, image.get(i) > fullWell() ? Double.NaN : gain() * image.get(i));
      }
    }
    SolverSettings settings = values.toSettings().withSaturation(Double.POSITIVE_INFINITY);
    ComplexSamples found = new SignalSolver(settings).solve(frame, simulation.frames()).values();
    Overlap overlap = Overlap.of(found, simulation.truth());
    return Math.pow(overlap.residualNorm(), 2) / found.energy();
  }

  private Map<String, String> settings() {
    SolverSettings solver = values.toSettings();
    Map<String, String> settings = SolverSettings.describe(solver.setup());
    UNPRINTED.forEach(setting -> settings.remove(setting.name()));
    settings.remove("masks");
    settings.put(
        Setting.PHASE_STEPS.name(),
        values.get(Setting.PHASE_STEPS).degrees().stream()
            .map(BenchAdvice::plain)
            .collect(Collectors.joining(",")));
    for (Setting<Double> setting :
        List.of(Setting.READ_NOISE, Setting.DETECTOR_GAIN, Setting.SATURATION)) {
      if (values.given(setting) != null) {
        settings.put(setting.name(), plain(values.get(setting)));
      }
    }
    return settings;
  }

  private BenchSimulator simulator(Noise noise) {
    SolverSettings settings = values.toSettings();
    Bench bench = Objects.requireNonNull(settings.setup().bench());
    return new BenchSimulator(
        settings.setup(),
        new Shape(bench.pixelsInUse(camera.height()), bench.pixelsInUse(camera.width())),
        noise,
        settings.readNoise() / gain(),
        Double.POSITIVE_INFINITY,
        0);
  }

  private double gain() {
    return values.get(Setting.DETECTOR_GAIN);
  }

  /** In photons. */
  private double fullWell() {
    return values.get(Setting.SATURATION) / gain();
  }

  private <T> void propose(Setting<T> setting, T value) {
    if (values.given(setting) == null) {
      values.set(setting, value);
    }
  }

  private static ComplexSamples clear(Bench bench) {
    double[] ones = new double[(int) bench.aperture().pixels()];
    Arrays.fill(ones, 1);
    return ComplexSamples.of(ones, new double[ones.length]);
  }

  private static double peak(Simulation simulation) {
    double peak = 0;
    for (Samples frame : simulation.frames()) {
      for (int i = 0; i < frame.length(); i++) {
        peak = Math.max(peak, frame.get(i));
      }
    }
    return peak;
  }

  private static String plain(double number) {
    return Double.toString(number).replaceFirst("\\.0$", "");
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... arguments) {
    return String.format(Locale.ROOT, pattern, arguments);
  }
}
