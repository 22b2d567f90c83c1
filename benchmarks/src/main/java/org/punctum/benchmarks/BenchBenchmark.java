package org.punctum.benchmarks;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.FloatBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.Punctum;
import org.punctum.core.compare.Overlap;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Optics;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.BenchSimulator;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;

/**
 * Times the bench's solver on one core: beside the NumPy model at equal error, and as the frames
 * grow. Our times include the checks and the predicted error, which the model does not have.
 */
public final class BenchBenchmark {
  private static final int APERTURE = 256;
  private static final int FRAME = 640;
  private static final double READ_NOISE = 1.5;

  private BenchBenchmark() {}

  public static void main(String[] args) throws IOException {
    Path models = Workbench.checkout().resolveSibling("shared/models");
    if (Files.isDirectory(models)) {
      Workbench.heading(
          "256×256 aperture",
          "Punctum, s",
          "dB",
          "NumPy, s",
          "dB",
          "its steps",
          "speed over NumPy");
      for (String specimen : List.of("photo", "diffuser")) {
        race(models, specimen, 10);
        race(models, specimen, 26);
      }
    }
    Workbench.heading("frames", "aperture", "s", "ns / (N log₂ N)", "dB", "predicted dB");
    for (int side = 256; side <= 2048; side *= 2) {
      grow(side);
    }
  }

  private static void race(Path models, String specimen, int radius) throws IOException {
    try (Workbench files = new Workbench()) {
      peer(models, files, "frames", specimen, radius);
      FloatBuffer stored =
          ByteBuffer.wrap(Files.readAllBytes(Path.of(files.path("frames")))).asFloatBuffer();
      float[][] frames = new float[4][FRAME * FRAME];
      Arrays.stream(frames).forEach(stored::get);
      Punctum punctum = bench(APERTURE, FRAME).anchorDisc(56, 56, radius);
      Punctum.Result result = punctum.reconstruct(FRAME, FRAME, frames);
      double seconds =
          Workbench.median(
              () -> Workbench.seconds(() -> punctum.reconstruct(FRAME, FRAME, frames)));
      ByteBuffer image = ByteBuffer.allocate(2 * Double.BYTES * APERTURE * APERTURE);
      for (int i = 0; i < result.re().length; i++) {
        image.putDouble(result.re()[i]).putDouble(result.im()[i]);
      }
      Files.write(Path.of(files.path("image")), image.array());
      double[] theirs =
          Arrays.stream(peer(models, files, "race", specimen, radius).strip().split(" ", -1))
              .mapToDouble(Double::parseDouble)
              .toArray();
      Workbench.row(
          specimen + ", anchor radius " + radius,
          seconds,
          theirs[0],
          theirs[3],
          theirs[1],
          (int) theirs[2],
          theirs[3] / seconds);
    }
  }

  private static void grow(int side) {
    int aperture = side * 2 / 5;
    int radius = aperture / 25 * 4 + 2;
    SolverSettings settings =
        bench(aperture, side).anchorDisc(radius + 2, radius + 2, radius).settings();
    Shape shape = new Shape(side, side);
    Fourier fourier = new Fourier();
    BenchSimulator simulator =
        new BenchSimulator(
            settings.setup(), shape, new Noise.Poisson(1600), READ_NOISE, settings.saturation(), 0);
    Simulation simulation =
        simulator.simulate(0, simulator.diffuser(0, Precision.FLOAT, fourier), fourier);
    SignalSolver solver = new SignalSolver(settings);
    Solution[] last = new Solution[1];
    Runnable solve = () -> last[0] = solver.solve(shape, simulation.frames());
    double seconds =
        side < 2048 ? Workbench.median(() -> Workbench.seconds(solve)) : Workbench.seconds(solve);
    double pixels = (double) shape.pixels();
    Workbench.row(
        side + "×" + side,
        aperture + "×" + aperture,
        seconds,
        1e9 * seconds / (pixels * Math.log(pixels) / Math.log(2)),
        10 * Math.log10(Overlap.of(last[0].values(), simulation.truth()).nmse()),
        10 * Math.log10(last[0].quality().predictedNmse()));
  }

  /** The frames just hold the field of view, and the axis is known, as it is to the model. */
  private static Punctum bench(int aperture, int frame) {
    return new Punctum()
        .optics(Optics.BENCH)
        .centered(true)
        .phaseSteps(0, 90, 180, 270)
        .aperture(aperture, aperture)
        .wavelength(500e-9)
        .pixelPitch(5e-6)
        .modulatorPitch(50e-6)
        .focalLength(frame * 5e-6 * 50e-6 / 500e-9)
        .axisOffset(0, 0)
        .detector(1, READ_NOISE);
  }

  private static String peer(
      Path models, Workbench files, String command, String specimen, int radius) {
    return Workbench.program(
        Workbench.python(
            "-c",
            Workbench.script("bench_peer.py"),
            models.toString(),
            files.path(""),
            command,
            specimen,
            "" + radius));
  }
}
