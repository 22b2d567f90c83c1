package org.punctum.job.dataframe;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.RDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.intensity.TableLayout;

/**
 * The two tables of a result, as DataFrames.
 *
 * @param note what was assumed of the input, for the user to see
 */
public record ResultFrames(Dataset<Row> signals, Dataset<Row> quality, @Nullable String note) {
  /** How many rows Spark's readers load at once. Their 4,096 would be gigabytes of images. */
  private static final List<String> BATCH_SIZES =
      List.of("spark.sql.parquet.columnarReaderBatchSize", "spark.sql.orc.columnarReaderBatchSize");

  /** Keeps one call from taking another's batch size for the user's. */
  private static final Object BATCH_SIZE_LOCK = new Object();

  /**
   * Shuffles the rows by signal. Each signal is solved when a table is first used, and kept on the
   * executors' disks for the other. Spark deletes it when both DataFrames are unreachable.
   */
  public static ResultFrames reconstruct(
      Dataset<Row> intensities, TableLayout layout, SolverSettings settings) {
    if (intensities.isStreaming()) {
      throw new UsageException(
          "A streaming DataFrame has no last row. Reconstruct its batches in foreachBatch.");
    }
    FrameColumns columns = new FrameColumns(intensities.schema(), layout);
    JavaPairRDD<Boolean, InternalRow> solved =
        internalRows(columns.groupedBySignal(intensities), columns.holdsArrays())
            .mapPartitions(rows -> new SignalRows(rows, columns, settings))
            .flatMapToPair(List::iterator)
            .persist(StorageLevel.DISK_ONLY());
    SparkSession spark = intensities.sparkSession();
    return new ResultFrames(
        dataFrame(
            spark,
            solved.filter(row -> !row._1()).values(),
            SignalRows.signalsSchema(columns, settings)),
        dataFrame(
            spark,
            solved.filter(row -> row._1()).values().persist(StorageLevel.MEMORY_AND_DISK()),
            SignalRows.qualitySchema(columns)),
        columns.givesShape()
            ? null
            : "The DataFrame has no height and width, so its signals are taken as one-dimensional."
                + " An image that is solved as a line is wrong: give its shape.");
  }

  /**
   * Readers take their batch size from the session while the query is planned, and then keep it.
   */
  private static JavaRDD<InternalRow> internalRows(Dataset<Row> query, boolean largeRows) {
    SparkSession spark = query.sparkSession();
    synchronized (BATCH_SIZE_LOCK) {
      Map<String, String> before = new HashMap<>();
      try {
        for (String key : largeRows ? BATCH_SIZES : List.<String>of()) {
          before.put(key, spark.conf().get(key));
          spark.conf().set(key, "1");
        }
        return query.queryExecution().toRdd().toJavaRDD();
      } finally {
        before.forEach((key, value) -> spark.conf().set(key, value));
      }
    }
  }

  /** By reflection, because Spark 4 moved this method into a class that 3.5 does not have. */
  @SuppressWarnings("unchecked")
  private static Dataset<Row> dataFrame(
      SparkSession spark, JavaRDD<InternalRow> rows, StructType schema) {
    try {
      return (Dataset<Row>)
          spark
              .getClass()
              .getMethod("internalCreateDataFrame", RDD.class, StructType.class, boolean.class)
              .invoke(spark, rows.rdd(), schema, false);
    } catch (ReflectiveOperationException e) {
      throw new PunctumException(
          "Spark " + spark.version() + " cannot take Punctum's rows. Use Spark 3.5 or 4.", e);
    }
  }
}
