package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;

/** What only the launcher shows: the time to a first result, and a huge signal in a small heap. */
public final class LauncherBenchmark {
  private LauncherBenchmark() {}

  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      firstResult(bench);
      hugeSignal(bench);
    }
  }

  private static void firstResult(Workbench bench) {
    String table = bench.simulate("small", 4, "64x64");
    String result = bench.path("result");
    heading("command, start-up included", "s");
    row("`--version`", median("--version"));
    row("`demo`", median("demo", "--output", bench.path("demo")));
    row(
        "`reconstruct`, 4 signals of 64×64",
        median("reconstruct", "--input", table, "--output", result, "--overwrite"));
    row(
        "`reconstruct --incremental`, nothing new",
        median("reconstruct", "--input", table, "--output", result, "--incremental"));
  }

  private static void hugeSignal(Workbench bench) {
    String frames = bench.path("frames");
    String truth = bench.path("truth");
    String result = bench.path("huge");
    heading("one signal of 8192×12000, `PUNCTUM_MEMORY=1g`", "s");
    row(
        "`simulate`",
        seconds(
            "simulate",
            "--signals",
            "1",
            "--shape",
            "8192x12000",
            "--output",
            frames,
            "--truth",
            truth));
    row("`reconstruct`", seconds("reconstruct", "--input", frames, "--output", result));
    System.out.println(
        "\n"
            + Workbench.launch(
                "1g", "compare", "--result", result, "--truth", truth, "--max-nmse", "1e-9"));
  }

  private static double median(String... args) {
    return Workbench.median(() -> seconds(args));
  }

  private static double seconds(String... args) {
    return Workbench.seconds(() -> Workbench.launch("1g", args));
  }
}
