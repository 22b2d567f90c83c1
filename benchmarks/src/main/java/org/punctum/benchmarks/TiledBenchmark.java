package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.median;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.spark.SparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.punctum.job.engine.Engine;

/** The tiled plan's cost over the whole plan's, and the bytes that each shuffles. */
public final class TiledBenchmark {
  private TiledBenchmark() {}

  public static void main(String[] args) throws IOException, TimeoutException {
    heading(
        "table",
        "whole, s",
        "tiled, s",
        "tiled over whole",
        "bytes a pixel shuffled, whole",
        "tiled");
    // Both plans run on Spark, although one of these tables is small enough for the driver.
    System.setProperty(Engine.DRIVER_TASKS_KEY, "false");
    try (Workbench bench = new Workbench()) {
      compare(bench, 128, 512);
      compare(bench, 2, 4096);
    }
  }

  private static void compare(Workbench bench, int signals, int side) throws TimeoutException {
    String table = bench.simulate("frames", signals, side + "x" + side);
    double pixels = (double) signals * side * side;
    double whole = median(() -> bench.reconstruct(table, "--plan", "whole"));
    double tiled = median(() -> bench.reconstruct(table, "--plan", "tiled"));
    row(
        signals + " signals of " + side + "×" + side,
        whole,
        tiled,
        tiled / whole,
        bytesShuffled(() -> bench.reconstruct(table, "--plan", "whole")) / pixels,
        bytesShuffled(() -> bench.reconstruct(table, "--plan", "tiled")) / pixels);
    bench.delete("frames");
  }

  private static long bytesShuffled(Runnable work) throws TimeoutException {
    AtomicLong bytes = new AtomicLong();
    SparkListener counter =
        new SparkListener() {
          @Override
          public void onTaskEnd(SparkListenerTaskEnd task) {
            bytes.addAndGet(task.taskMetrics().shuffleWriteMetrics().bytesWritten());
          }
        };
    SparkContext spark = SparkContext.getOrCreate();
    spark.listenerBus().waitUntilEmpty();
    spark.addSparkListener(counter);
    work.run();
    spark.listenerBus().waitUntilEmpty();
    spark.removeSparkListener(counter);
    return bytes.get();
  }
}
