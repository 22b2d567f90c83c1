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

/**
 * Times the whole-signal plan in a warm JVM, beside a NumPy program and beside a plain copy through
 * Spark.
 */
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

    double copy = PlainCopy.seconds(bench, table, 4);
    Map<String, DoubleSupplier> all = new LinkedHashMap<>();
    all.put(DEFAULT, () -> bench.reconstruct(table));
    all.put("`--estimator ml`", () -> bench.reconstruct(table, "--estimator", "ml"));
    all.put("`--estimator poisson`", () -> bench.reconstruct(table, "--estimator", "poisson"));
    all.put(
        "default, on the table as Spark writes it", () -> bench.reconstruct(bench.path("copy")));
    List.of("algebraic", "ml", "poisson")
        .forEach(name -> bench.reconstruct(table, "--estimator", name));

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

  /** Returns NaN where the peer is absent. */
  private static double numpyPeer() {
    Path peer = Workbench.checkout().resolveSibling("shared/peers/numpy_peer.py");
    if (!Files.exists(peer)) {
      System.err.println("The NumPy peer is skipped: there is no " + peer);
      return Double.NaN;
    }
    return Double.parseDouble(
        Workbench.program(Workbench.python(peer.toString(), "" + SIGNALS, "512")));
  }
}
