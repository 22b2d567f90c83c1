package org.punctum.benchmarks;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;

/**
 * Times whole commands as a user types them, each in a new JVM, beside the peers in {@code
 * ../shared/peers}.
 */
public final class CommandBenchmark {
  private static final int SIDE = 512;
  private static final Path SHARED = Workbench.checkout().resolveSibling("shared");

  private final Workbench bench;

  private CommandBenchmark(Workbench bench) {
    this.bench = bench;
  }

  public static void main(String[] args) throws IOException {
    if (!Files.isDirectory(SHARED.resolve("peers"))) {
      System.err.println("This benchmark is skipped: there is no " + SHARED.resolve("peers"));
      return;
    }
    try (Workbench bench = new Workbench()) {
      CommandBenchmark benchmark = new CommandBenchmark(bench);
      Workbench.heading("job", "Punctum, s", "peer, s", "speed over the peer");
      benchmark.detectorFile("plain");
      benchmark.detectorFile("bitshuffle");
      benchmark.table();
      benchmark.picture();
    }
  }

  private void detectorFile(String codec) {
    int signals = 2048;
    String scan = bench.detectorScan(signals, SIDE, codec);
    ProcessBuilder peer =
        Workbench.python(
            SHARED.resolve("peers/detector_peer.py").toString(), scan, bench.path("result"));
    Map<String, DoubleSupplier> sides = new LinkedHashMap<>();
    sides.put("Punctum", () -> reconstruct(scan));
    sides.put("peer", () -> timed(() -> Workbench.program(peer)));
    List<Double> seconds = List.copyOf(Workbench.mediansInTurn(Workbench.ROUNDS, sides).values());
    row(signals + " signals from uint16 HDF5, " + codec, seconds.get(0), seconds.get(1));
    bench.delete("scan.h5");
  }

  private void table() {
    int signals = 512;
    String table = bench.simulate("table", signals, SIDE + "x" + SIDE);
    String tiny = bench.simulate("tiny", 2, "8x8");

    ProcessBuilder numpy =
        Workbench.python(SHARED.resolve("peers/numpy_peer.py").toString(), "" + signals, "" + SIDE);
    String c = bench.path("c_peer");
    Workbench.program(
        "cc",
        "-O3",
        "-march=native",
        "-ffast-math",
        "-fopenmp",
        SHARED.resolve("peers/c_peer.c").toString(),
        "-lfftw3f",
        "-lm",
        "-o",
        c);
    Map<String, DoubleSupplier> sides = new LinkedHashMap<>();
    sides.put("Punctum", () -> reconstruct(table));
    sides.put("start-up", () -> reconstruct(tiny));
    sides.put("NumPy", () -> Double.parseDouble(Workbench.program(numpy)));
    sides.put(
        "C",
        () ->
            Double.parseDouble(
                Workbench.program(c, "" + signals, "" + SIDE, bench.path("")).split("\\s", 2)[0]));
    List<Double> seconds = List.copyOf(Workbench.mediansInTurn(Workbench.ROUNDS, sides).values());
    String job = signals + " signals from Parquet";
    row(job + ", beside NumPy", seconds.get(0), seconds.get(2));
    row(job + " without start-up, beside NumPy", seconds.get(0) - seconds.get(1), seconds.get(2));
    row(job + " without start-up, beside C", seconds.get(0) - seconds.get(1), seconds.get(3));
  }

  /** The peer is another release's launcher, if {@code PUNCTUM_PEER} names one. */
  private void picture() {
    List<String> command =
        List.of(
            "reconstruct",
            "--input",
            SHARED.resolve("measured/mirror-interferograms") + "/Image[5-8].*",
            "--optics=reference",
            "--phase-steps=0,-60,-120,-180",
            "--export=png",
            "--output",
            bench.path("result"));
    String peer = System.getenv("PUNCTUM_PEER");
    Map<String, DoubleSupplier> sides = new LinkedHashMap<>();
    sides.put("Punctum", () -> timed(() -> Workbench.launch("2g", command.toArray(String[]::new))));
    sides.put(
        "peer",
        () ->
            peer == null
                ? Double.NaN
                : timed(
                    () ->
                        Workbench.program(
                            Stream.concat(Stream.of(peer), command.stream())
                                .toArray(String[]::new))));
    List<Double> seconds =
        List.copyOf(Workbench.mediansInTurn(2 * Workbench.ROUNDS + 1, sides).values());
    row("four JPEGs to a picture", seconds.get(0), seconds.get(1));
  }

  private double reconstruct(String input) {
    return timed(
        () ->
            Workbench.launch(
                "2g", "reconstruct", "--input", input, "--output", bench.path("result")));
  }

  private double timed(Runnable command) {
    double seconds = Workbench.seconds(command);
    bench.delete("result");
    return seconds;
  }

  private static void row(String job, double ours, double peer) {
    Workbench.row(job, ours, peer, peer / ours);
  }
}
