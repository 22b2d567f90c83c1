package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/**
 * Runs on Spark's {@code local-cluster}: a standalone master whose workers each start an executor
 * process of one core and 1 GiB. Measures a second worker's gain, and the driver's own memory.
 */
public final class ClusterBenchmark {
  private ClusterBenchmark() {}

  /** Without arguments, prints the tables. With them, this is one of the drivers it starts. */
  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      if (args.length == 0) {
        Files.createDirectories(Path.of(bench.path("spark/jars")));
        scaling(bench);
        driverMemory(bench);
      } else {
        System.out.println(measure(bench, args[0], args[1], args[2]));
      }
    }
    System.exit(0);
  }

  private static void scaling(Workbench bench) {
    heading("plan", "table", "one worker, s", "two workers, s", "speed-up");
    record Case(String plan, int signals, String shape) {}
    for (Case job : List.of(new Case("whole", 256, "512x512"), new Case("tiled", 1, "4096x4096"))) {
      String table = bench.simulate("frames", job.signals(), job.shape());
      double one = onCluster(bench, 1, "seconds", table, job.plan());
      double two = onCluster(bench, 2, "seconds", table, job.plan());
      row(job.plan(), job.signals() + " of " + job.shape(), one, two, one / two);
      bench.delete("frames");
    }
  }

  private static void driverMemory(Workbench bench) {
    heading("signals of 16 pixels", "driver's live heap, MiB");
    for (int signals : List.of(10_000, 1_000_000)) {
      String table = bench.simulate("frames", signals, "4x4");
      row(signals, (long) onCluster(bench, 2, "heap", table, "auto"));
      bench.delete("frames");
    }
  }

  private static double measure(Workbench bench, String quantity, String table, String plan) {
    if (quantity.equals("heap")) {
      return (double) LiveHeap.peakMebibytes(() -> bench.reconstruct(table, "--plan", plan));
    }
    return Workbench.median(() -> bench.reconstruct(table, "--plan", plan));
  }

  private static double onCluster(
      Workbench bench, int workers, String quantity, String table, String plan) {
    String classPath = System.getProperty("java.class.path");
    ProcessBuilder driver =
        Workbench.java(
            "-Xmx1g",
            "-Dspark.master=local-cluster[" + workers + ",1,1024]",
            "-Dspark.ui.enabled=false",
            "-Dspark.master.rest.enabled=false",
            "-Dspark.executor.cores=1",
            "-Dspark.executor.extraJavaOptions=-XX:+UseParallelGC",
            "-Dspark.executor.extraClassPath=" + classPath,
            ClusterBenchmark.class.getName(),
            quantity,
            table,
            plan);
    driver
        .environment()
        .putAll(
            Map.of(
                "SPARK_HOME", bench.path("spark"),
                "SPARK_SCALA_VERSION", "2.13",
                "SPARK_LOCAL_IP", "127.0.0.1"));
    return Double.parseDouble(Workbench.program(driver));
  }
}
