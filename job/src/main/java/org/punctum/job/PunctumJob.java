package org.punctum.job;

import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.punctum.core.Punctum;
import org.punctum.core.contract.PublicApi;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.engine.Causes;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Locations;
import org.punctum.job.plan.PlanOptions;
import org.punctum.job.reconstruct.Reconstruction;
import org.punctum.job.reconstruct.Request;
import org.punctum.job.reconstruct.Summary;
import org.punctum.job.source.TableSource;

/**
 * Reconstructs an intensity table on the caller's Spark, as {@code punctum reconstruct} does.
 *
 * <pre>{@code
 * PunctumJob.Counts counts =
 *     new PunctumJob(spark, new Punctum().centered(true)).reconstruct("frames", "result");
 * Dataset<Row> signals = spark.read().parquet("result/signals");
 * }</pre>
 *
 * <p>Paths are Hadoop paths. Each method throws a {@link PunctumException} for bad settings, a bad
 * table or an output that it may not write. A bad signal is only counted as rejected.
 */
@PublicApi
public final class PunctumJob {
  private final SparkSession spark;
  private final Punctum method;

  /** Prepares to reconstruct every signal as {@code method} would. The session is left running. */
  public PunctumJob(SparkSession spark, Punctum method) {
    this.spark = spark;
    this.method = method;
  }

  /** Writes a new result, and refuses an output that exists. */
  public Counts reconstruct(String table, String result) {
    return run(table, result, WriteMode.of(false, false));
  }

  /** Replaces a result, once the new one is complete. */
  public Counts overwrite(String table, String result) {
    return run(table, result, WriteMode.of(true, false));
  }

  /** Reconstructs only the signals that are new or changed since the result was written. */
  public Counts incremental(String table, String result) {
    return run(table, result, WriteMode.of(false, true));
  }

  private Counts run(String table, String result, WriteMode mode) {
    Engine engine =
        Engine.on(
            JavaSparkContext.fromSparkContext(spark.sparkContext()),
            spark.sessionState().newHadoopConf());
    Request request =
        new Request(
            new TableSource(Locations.parse(table, engine.hadoop())),
            Locations.parse(result, engine.hadoop()),
            method.settings(),
            PlanOptions.AUTO,
            mode,
            false,
            0,
            null,
            null);
    try {
      return new Counts(Reconstruction.run(engine, request));
    } catch (Exception failure) {
      // Spark wraps what a task threw, in a checked exception that Scala does not declare.
      throw Causes.find(failure, PunctumException.class)
          .map(known -> new PunctumException(Syntax.JAVA.spell(known.getMessage()), known))
          .orElseGet(
              () -> new PunctumException("The job failed: " + Causes.root(failure), failure));
    }
  }

  /** The signals of one run. The result's {@code quality} table has the reasons. */
  @PublicApi
  public static final class Counts {
    private final Summary summary;

    private Counts(Summary summary) {
      this.summary = summary;
    }

    /** Returns how many signals were reconstructed with nothing found wrong. */
    public long ok() {
      return summary.ok();
    }

    /** Returns how many have a result and a reason to doubt it. */
    public long degraded() {
      return summary.degraded();
    }

    /** Returns how many have no result. */
    public long rejected() {
      return summary.rejected();
    }

    /** Returns how many an incremental run left as they were. */
    public long unchanged() {
      return summary.unchanged();
    }

    @Override
    public String toString() {
      return summary.describe();
    }
  }
}
