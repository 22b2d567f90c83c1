package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;

/** Times the whole-signal plan beside a NumPy program and beside a plain copy through Spark. */
public final class ReconstructBenchmark {
  private static final int SIGNALS = 512;

  private static final String DEFAULT = "Punctum, default";
  private static final String PEER = "NumPy peer";

  private final Workbench bench;

  private ReconstructBenchmark(Workbench bench) {
    this.bench = bench;
  }

  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      new ReconstructBenchmark(bench).run();
    }
  }

  private void run() {
    String table = bench.simulate("large", SIGNALS, "512x512");
    String tiny = bench.simulate("tiny", 2, "8x8");
    double copy = PlainCopy.seconds(bench, table, 4);
    Map<String, DoubleSupplier> all = new LinkedHashMap<>();
    all.put(DEFAULT, () -> bench.reconstruct(table));
    all.put("`--estimator ml`", () -> bench.reconstruct(table, "--estimator", "ml"));
    all.put("`--estimator poisson`", () -> bench.reconstruct(table, "--estimator", "poisson"));
    all.put(
        "default, on the table as Spark writes it", () -> bench.reconstruct(bench.path("copy")));
    List.of("algebraic", "ml", "poisson")
        .forEach(name -> bench.reconstruct(table, "--estimator", name));
    // Subtracting a tiny run takes start-up out, and leaves the compiler's warming up in.
    all.put("default, in a new JVM, less a tiny run", () -> launched(table) - launched(tiny));
    all.put(PEER, ReconstructBenchmark::numpyPeer);
    Map<String, Double> seconds = Workbench.mediansInTurn(Workbench.ROUNDS, all);
    seconds.put("plain Spark copy", copy);

    heading(
        "512 signals of 512×512",
        "s",
        "time over the default's",
        "speed over NumPy's",
        "over the copy's");
    double usual = seconds.getOrDefault(DEFAULT, Double.NaN);
    double peer = seconds.getOrDefault(PEER, Double.NaN);
    seconds.forEach((name, time) -> row(name, time, time / usual, peer / time, copy / time));
  }

  private double launched(String table) {
    double seconds =
        Workbench.seconds(
            () ->
                Workbench.launch(
                    "2g", "reconstruct", "--input", table, "--output", bench.path("result")));
    bench.delete("result");
    return seconds;
  }

  /** Returns NaN where the peer is absent. */
  private static double numpyPeer() {
    Path peer = Workbench.checkout().resolveSibling("shared/peers/numpy_peer.py");
    if (!Files.exists(peer)) {
      System.err.println("The NumPy peer is skipped: there is no " + peer);
      return Double.NaN;
    }
    ProcessBuilder python =
        new ProcessBuilder("/usr/bin/python3", peer.toString(), "" + SIGNALS, "512");
    // Some machines pin OpenBLAS to an old kernel, which would slow the peer unfairly.
    python.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    return Double.parseDouble(Workbench.program(python));
  }
}
