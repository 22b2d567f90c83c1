package org.punctum.benchmarks;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * Times {@code measure} as a user types it, in a new JVM, beside NumPy with scikit-image's
 * unwrapper on all cores. Both write the field, the phase and the height of every signal.
 */
public final class MeasureBenchmark {
  private static final int SIGNALS = 256;
  private static final int SIDE = 512;

  private MeasureBenchmark() {}

  public static void main(String[] args) throws IOException {

    try (Workbench bench = new Workbench()) {
      peer("frames", bench.path("frames.npy"), "" + SIGNALS, "" + SIDE);
      Workbench.punctum(
          "reconstruct",
          "--input",
          bench.path("frames.npy"),
          "--optics=reference",
          "--phase-steps=0,90,180,270",
          "--export=npy",
          "--output",
          bench.path("result"));
      bench.delete("frames.npy");
      Workbench.program("sync");
      Workbench.heading(
          SIGNALS + " signals of 512×512", "Punctum, s", "NumPy, s", "speed over NumPy");
      compare(bench, "in the lit pupil", 240);
      compare(bench, "with a rim of noise", 255);
    }
  }

  private static void compare(Workbench bench, String name, int radius) {
    Map<String, DoubleSupplier> sides = new LinkedHashMap<>();
    sides.put(
        "Punctum",
        () ->
            timed(
                bench,
                () ->
                    Workbench.launch(
                        "2g",
                        "measure",
                        "--result",
                        bench.path("result"),
                        "--output",
                        bench.path("maps"),
                        "--pupil=255.5,255.5," + radius,
                        "--remove=tilt",
                        "--zernike=15",
                        "--wavelength=633nm",
                        "--passes=2",
                        "--format=npy")));
    sides.put(
        "NumPy",
        () ->
            timed(
                bench,
                () ->
                    peer("measure", bench.path("result/export"), bench.path("maps"), "" + radius)));
    List<Double> seconds = List.copyOf(Workbench.mediansInTurn(Workbench.ROUNDS, sides).values());
    Workbench.row(name, seconds.get(0), seconds.get(1), seconds.get(1) / seconds.get(0));
  }

  private static double timed(Workbench bench, Runnable command) {
    double seconds = Workbench.seconds(command);
    bench.delete("maps");
    return seconds;
  }

  private static void peer(String... args) {
    Stream<String> script = Stream.of("-c", Workbench.script("measure_peer.py"));
    Workbench.program(
        Workbench.python(Stream.concat(script, Stream.of(args)).toArray(String[]::new)));
  }
}
