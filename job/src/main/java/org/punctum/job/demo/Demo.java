package org.punctum.job.demo;

import static org.punctum.job.demo.Specimen.SHAPE;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.compare.Overlap;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.BenchSimulator;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.export.NpyWriter;
import org.punctum.datasets.export.Plane;
import org.punctum.datasets.export.TiffWriter;
import org.punctum.datasets.store.WholeFile;
import org.punctum.job.picture.ColourMap;
import org.punctum.job.picture.Figure;
import org.punctum.job.picture.Figure.Panel;
import org.punctum.job.picture.Figure.Row;
import org.punctum.job.picture.Heatmap;
import org.punctum.job.picture.Scale;

/**
 * One drawn object, measured through four masks with photon noise, and reconstructed.
 *
 * @param frame the shape of the patterns
 */
public record Demo(Shape frame, Simulation simulation, Solution solution) {
  public static final String PICTURE = "demo.png";
  public static final String FRAMES = "frames";

  public static final String CONFIG = "bench.properties";

  private static final String BENCH =
      """
      optics = bench
      centered = true
      phase-steps = 0,90,180,270
      aperture = 256x256
      anchor-disc = 38,42,34
      wavelength = 532nm
      focal-length = 125mm
      pixel-pitch = 3.45um
      modulator-pitch = 30um
      axis-offset = 0.4,-0.3
      read-noise = 1.5
      """;

  private static final int PHOTONS = 3000;
  private static final long SEED = 0;
  private static final int WIDTH = (int) SHAPE.width();
  private static final int ANCHOR = WIDTH * (WIDTH + 1) / 2;

  public static Demo run() {
    Setup setup = new Setup(Ensemble.PSI, Optics.FOURIER, ANCHOR, true, MaskSet.paper(), null);
    ComplexSamples object = Specimen.draw();
    Simulation simulation =
        new Simulator(setup, null, new Noise.Poisson(PHOTONS), SEED)
            .expose(0, SHAPE, object)
            .simulate(object, new Fourier());
    // The solver may overwrite its frames, and the picture still needs them.
    List<Samples> frames = simulation.frames().stream().map(f -> f.slice(0, f.length())).toList();
    SignalSolver solver = new SignalSolver(SolverSettings.of(setup, Estimator.POISSON));
    return new Demo(SHAPE, simulation, solver.solve(SHAPE, frames));
  }

  /** The same object on a bench, whose anchor takes the place of its top left corner. */
  public static Demo onBench() {
    Setting.Values values = new Setting.Values();
    for (String line : BENCH.lines().toList()) {
      String[] parts = line.split(" = ", 2);
      values.parse(Setting.named(parts[0]).orElseThrow(), parts[1]);
    }
    SolverSettings settings = values.toSettings();
    Shape frame = new Shape(640, 640);
    Simulation simulation =
        new BenchSimulator(
                settings.setup(),
                frame,
                new Noise.Poisson(PHOTONS),
                settings.readNoise(),
                settings.saturation(),
                SEED)
            .simulate(0, Specimen.draw(), new Fourier());
    return new Demo(
        frame, simulation, new SignalSolver(settings).solve(frame, simulation.frames()));
  }

  public boolean isOnBench() {
    return solution.quality().bench() != null;
  }

  /** Writes the picture, and the frames and object that the tutorial goes on with. */
  public void write(Configuration conf, Path folder) {
    WholeFile.write(conf, new Path(folder, PICTURE), out -> out.write(figure().png()));
    Plane object = Plane.of(SHAPE, simulation.truth());
    WholeFile.write(conf, new Path(folder, "object.npy"), out -> NpyWriter.write(object, out));
    for (int mask = 0; mask < simulation.frames().size(); mask++) {
      Plane pattern = Plane.of(frame, simulation.frames().get(mask));
      Path file = new Path(folder, FRAMES + "/diatom_" + (mask + 1) + ".tif");
      WholeFile.write(conf, file, out -> TiffWriter.write(pattern, out));
    }
    if (isOnBench()) {
      WholeFile.write(
          conf, new Path(folder, CONFIG), out -> out.write(BENCH.getBytes(StandardCharsets.UTF_8)));
    }
  }

  public String measurement() {
    return String.format(
        Locale.ROOT,
        "four simulated diffraction patterns of %s, at %,d photons a pixel",
        frame,
        PHOTONS);
  }

  public String error() {
    return describe(overlap().nmse());
  }

  public String predictedError() {
    return describe(solution.quality().predictedNmse());
  }

  Figure figure() {
    ComplexSamples truth = simulation.truth();
    ComplexSamples found = solution.values();
    Complex turn = Complex.polar(1, -overlap().phase());
    Heatmap amplitude = Heatmap.amplitude(WIDTH, pixels(i -> at(truth, i).modulus()));
    double[] recovered = pixels(i -> at(found, i).modulus());
    double percent = 100 / amplitude.scale().high();
    double[] error =
        pixels(i -> percent * at(found, i).times(turn).times(-1).plus(at(truth, i)).modulus());
    List<Panel> panels =
        List.of(
            new Panel("True amplitude", "", amplitude),
            new Panel(
                "Recovered amplitude",
                "",
                new Heatmap(WIDTH, recovered, amplitude.colours(), amplitude.scale())),
            new Panel("True phase", "rad", phase(truth, Complex.ONE)),
            new Panel("Recovered phase", "rad", phase(found, turn)),
            new Panel(
                "Error",
                "% of peak",
                new Heatmap(WIDTH, error, ColourMap.EMBER, Scale.robust(error).fromZero())));
    return new Figure(
        "From four intensity patterns to amplitude and phase",
        List.of(
            new Row("What the detector sees: " + measurement(), frame, patterns()),
            new Row("What Punctum recovers: " + error(), SHAPE, panels)));
  }

  private List<Panel> patterns() {
    return IntStream.range(0, simulation.frames().size()).mapToObj(this::pattern).toList();
  }

  private Panel pattern(int mask) {
    Samples counts = simulation.frames().get(mask);
    double[] logarithms =
        IntStream.range(0, counts.length())
            .mapToDouble(i -> Math.log10(Math.max(counts.get(i), 1)))
            .toArray();
    Heatmap heatmap =
        new Heatmap((int) frame.width(), logarithms, ColourMap.GREY, Scale.robust(logarithms));
    return new Panel("Mask " + (mask + 1), "log₁₀ photons", heatmap);
  }

  private Overlap overlap() {
    return Overlap.of(solution.values(), simulation.truth());
  }

  private static Heatmap phase(ComplexSamples values, Complex turn) {
    return Heatmap.phase(WIDTH, pixels(i -> at(values, i).times(turn).argument()));
  }

  private static double[] pixels(IntToDoubleFunction value) {
    return IntStream.range(0, (int) SHAPE.pixels()).mapToDouble(value).toArray();
  }

  private static Complex at(ComplexSamples values, int index) {
    return new Complex(values.re().get(index), values.im().get(index));
  }

  private static String describe(double nmse) {
    return String.format(Locale.ROOT, "NMSE %.2e (%.1f dB)", nmse, 10 * Math.log10(nmse));
  }
}
