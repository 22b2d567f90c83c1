package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.median;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;

/** Times the whole-signal plan beside a NumPy program and beside a plain copy through Spark. */
public final class ReconstructBenchmark {
  private static final int SIGNALS = 512;
  private static final int SMALL_SIGNALS = 100_000;

  private final Workbench bench;

  private ReconstructBenchmark(Workbench bench) {
    this.bench = bench;
  }

  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      ReconstructBenchmark benchmark = new ReconstructBenchmark(bench);
      benchmark.largeSignals();
      benchmark.smallSignals();
    }
  }

  private void largeSignals() {
    String table = bench.simulate("large", SIGNALS, "512x512");
    double peer = numpyPeer();
    double algebraic = median(() -> bench.reconstruct(table));
    double cold = coldRun(table);
    double ml = median(() -> bench.reconstruct(table, "--estimator", "ml"));
    double poisson = median(() -> bench.reconstruct(table, "--estimator", "poisson"));
    double copy = plainCopy(table, 4);
    double fromSpark = median(() -> bench.reconstruct(bench.path("copy")));

    heading(
        "512 signals of 512×512",
        "s",
        "time over the default's",
        "speed over NumPy's",
        "over the copy's");
    record Timing(String name, double seconds) {}
    for (Timing timing :
        new Timing[] {
          new Timing("Punctum, default", algebraic),
          new Timing("default, in a new JVM, less a tiny run", cold),
          new Timing("`--estimator ml`", ml),
          new Timing("`--estimator poisson`", poisson),
          new Timing("default, on the table as Spark writes it", fromSpark),
          new Timing("NumPy peer", peer),
          new Timing("plain Spark copy", copy)
        }) {
      double seconds = timing.seconds();
      row(timing.name(), seconds, seconds / algebraic, peer / seconds, copy / seconds);
    }
    bench.delete("large");
    bench.delete("copy");
  }

  private void smallSignals() {
    String table = bench.simulate("small", SMALL_SIGNALS, "1x512");
    double ours = median(() -> bench.reconstruct(table));
    double copy = plainCopy(table, 4096);
    heading("100,000 signals of 512", "s", "speed over the copy's");
    row("Punctum, default", ours, copy / ours);
    row("plain Spark copy", copy, 1.0);
  }

  /**
   * Takes start-up out by subtraction, which leaves the time that the compiler needs to warm up.
   */
  private double coldRun(String table) {
    String tiny = bench.simulate("tiny", 2, "8x8");
    return median(() -> launched(table) - launched(tiny));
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
    return median(() -> Double.parseDouble(Workbench.program(python)));
  }

  /** Returns the seconds of a second copy, and leaves it as the table "copy". */
  private double plainCopy(String table, int batchRows) {
    SparkSession spark = SparkSession.builder().getOrCreate();
    // The default batch of 4,096 rows does not fit the heap when a row is a frame.
    spark.conf().set("spark.sql.parquet.columnarReaderBatchSize", batchRows);
    double seconds = 0;
    for (int round = 0; round < 2; round++) {
      bench.delete("copy");
      seconds =
          Workbench.seconds(() -> spark.read().parquet(table).write().parquet(bench.path("copy")));
    }
    Workbench.program("sync");
    return seconds;
  }
}
