package org.punctum.benchmarks;

import org.apache.spark.sql.SparkSession;
import org.punctum.job.engine.Logs;

/** Reads and writes a table with Spark SQL, in a JVM that is free of the launcher's tuning. */
public final class PlainCopy {
  private PlainCopy() {}

  /**
   * Returns the seconds of a copy, start-up taken out, and leaves it as the table "copy".
   *
   * @param batchRows Spark's default of 4,096 does not fit the heap when a row is a frame
   */
  static double seconds(Workbench bench, String table, int batchRows) {
    ProcessBuilder copy =
        Workbench.java(
            "-Xmx2g",
            "-Dspark.sql.parquet.columnarReaderBatchSize=" + batchRows,
            PlainCopy.class.getName(),
            bench.simulate("warm-up", 2, "8x8"),
            table,
            bench.path("copy"));
    double seconds = Double.parseDouble(Workbench.program(copy));
    Workbench.program("sync");
    return seconds;
  }

  /** Takes a tiny table to start Spark with, the table to time, and where to copy it. */
  public static void main(String[] args) {
    Logs.configure(false);
    SparkSession spark =
        SparkSession.builder()
            .master("local[*]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .getOrCreate();
    spark.read().parquet(args[0]).write().parquet(args[2] + "-of-tiny");
    System.out.println(
        Workbench.seconds(() -> spark.read().parquet(args[1]).write().parquet(args[2])));
    spark.stop();
  }
}
