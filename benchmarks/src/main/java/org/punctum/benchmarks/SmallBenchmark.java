package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;

/** Times many short signals, whose cost is in the bookkeeping, beside a plain Spark copy. */
public final class SmallBenchmark {
  private SmallBenchmark() {}

  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      String table = bench.simulate("frames", 100_000, "1x512");
      double ours = Workbench.median(() -> bench.reconstruct(table));
      double copy = PlainCopy.seconds(bench, table, 4096);
      heading("100,000 signals of 512", "s", "speed over the copy's");
      row("Punctum, default", ours, copy / ours);
      row("plain Spark copy", copy, 1.0);
    }
  }
}
