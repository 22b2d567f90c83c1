package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Collectors;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.export.NpyWriter;
import org.punctum.datasets.export.Plane;
import org.punctum.testkit.Interferometer;

/** Times {@code --self-calibrate} beside a plain run, on frames of 1024×1024. */
public final class FringesBenchmark {
  private static final int SIDE = 1024;
  private static final int SIGNALS = 8;
  private static final int ROUNDS = 7;

  private FringesBenchmark() {}

  public static void main(String[] args) throws IOException {
    heading("frames", "flaws", "plain, s", "`--self-calibrate`, s", "ratio");
    for (int frames : new int[] {4, 6, 12}) {
      time("none", new Interferometer(SIDE, SIDE, frames));
      time("steps, exposures, tilts and gamma", flawed(frames));
    }
    Interferometer reflecting = flawed(6);
    reflecting.gamma = 1;
    reflecting.reflection = 0.15;
    time("steps, exposures, tilts and reflections", reflecting);
  }

  private static Interferometer flawed(int frames) {
    Interferometer it = new Interferometer(SIDE, SIDE, frames);
    for (int m = 1; m < frames; m++) {
      it.steps[m] += 8 * Math.sin(7 * m);
      it.exposures[m] += 0.1 * Math.sin(11 * m);
      it.tiltsAcross[m] = 15 * Math.sin(13 * m);
      it.tiltsDown[m] = 15 * Math.sin(17 * m);
    }
    it.gamma = 0.5;
    return it;
  }

  private static void time(String flaws, Interferometer it) throws IOException {
    String steps =
        Arrays.stream(new Interferometer(1, 1, it.steps.length).steps)
            .mapToObj(Double::toString)
            .collect(Collectors.joining(","));
    try (Workbench bench = new Workbench()) {
      String input = write(it, Path.of(bench.path("frames")));
      Map<Boolean, DoubleSupplier> runs = new LinkedHashMap<>();
      for (boolean calibrate : new boolean[] {false, true}) {
        String[] options = {
          "--optics=reference", "--phase-steps=" + steps, "--self-calibrate=" + calibrate
        };
        runs.put(calibrate, () -> bench.reconstruct(input, options));
      }
      Map<Boolean, Double> seconds = Workbench.mediansInTurn(ROUNDS, runs);
      double plain = seconds.getOrDefault(false, Double.NaN);
      double calibrated = seconds.getOrDefault(true, Double.NaN);
      row(it.steps.length, flaws, plain, calibrated, calibrated / plain);
    }
  }

  /** Every signal has the same frames of floats, one to a file. */
  private static String write(Interferometer it, Path folder) throws IOException {
    Files.createDirectories(folder);
    double[][] frames = it.record(0).frames();
    for (int m = 0; m < frames.length; m++) {
      float[] floats = new float[frames[m].length];
      for (int i = 0; i < floats.length; i++) {
        floats[i] = (float) frames[m][i];
      }
      Path first = folder.resolve(m + ".npy");
      try (OutputStream out = Files.newOutputStream(first)) {
        NpyWriter.write(Plane.of(new Shape(SIDE, SIDE), Samples.of(floats)), out);
      }
      for (int signal = 1; signal < SIGNALS; signal++) {
        Files.copy(first, folder.resolve((signal * frames.length + m) + ".npy"));
      }
    }
    return folder.toString();
  }
}
