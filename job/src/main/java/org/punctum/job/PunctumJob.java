package org.punctum.job;

import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.punctum.core.Punctum;
import org.punctum.core.contract.PublicApi;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.store.WriteMode;
import org.punctum.datasets.text.LineWriter;
import org.punctum.job.cli.InputOptions;
import org.punctum.job.dataframe.ResultFrames;
import org.punctum.job.engine.Causes;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Locations;
import org.punctum.job.plan.PlanOptions;
import org.punctum.job.reconstruct.Reconstruction;
import org.punctum.job.reconstruct.Request;
import org.punctum.job.reconstruct.Summary;
import org.slf4j.LoggerFactory;

/**
 * Reconstructs a DataFrame, an intensity table or detector files on the caller's Spark, as {@code
 * punctum reconstruct} does.
 *
 * <pre>{@code
 * PunctumJob.Counts counts =
 *     new PunctumJob(spark, new Punctum().centered(true)).reconstruct("frames", "result");
 * Dataset<Row> signals = spark.read().parquet("result/signals");
 * }</pre>
 *
 * <p>Paths are Hadoop paths. Each method throws a {@link PunctumException} for bad settings, bad
 * input or an output that it may not write. A bad signal is only counted as rejected.
 */
@PublicApi
public final class PunctumJob {
  private final SparkSession spark;
  private final Punctum method;
  private final Map<String, String> options = new LinkedHashMap<>();

  /** Prepares to reconstruct every signal as {@code method} would. The session is left running. */
  public PunctumJob(SparkSession spark, Punctum method) {
    this.spark = spark;
    this.method = method;
  }

  /**
   * Sets an option of the command that says how the input is read, such as {@code dark}, {@code
   * roi}, {@code columns} or {@code shape}. A switch takes {@code "true"} or {@code "false"}.
   *
   * @param name as on the command line, without the dashes in front
   */
  public PunctumJob option(String name, String value) {
    options.put(name, value);
    return this;
  }

  /**
   * Reconstructs the rows of an intensity table, and stores no result. This call reads and shuffles
   * the rows. Each signal is solved whole and once, when either of the tables is first used.
   */
  public Tables reconstruct(Dataset<Row> intensities) {
    ResultFrames frames =
        withJavaMessages(
            () ->
                ResultFrames.reconstruct(
                    intensities, inputOptions().dataFrameLayout(), method.settings()));
    if (frames.note() != null) {
      note(frames.note());
    }
    return new Tables(frames);
  }

  /** Writes a new result, and refuses an output that exists. */
  public Counts reconstruct(String input, String result) {
    return run(input, result, WriteMode.of(false, false));
  }

  /** Replaces a result, once the new one is complete. */
  public Counts overwrite(String input, String result) {
    return run(input, result, WriteMode.of(true, false));
  }

  /** Reconstructs only the signals that are new or changed since the result was written. */
  public Counts incremental(String input, String result) {
    return run(input, result, WriteMode.of(false, true));
  }

  private Counts run(String input, String result, WriteMode mode) {
    Engine engine =
        Engine.on(
            JavaSparkContext.fromSparkContext(spark.sparkContext()),
            spark.sessionState().newHadoopConf());
    PrintWriter notes = new PrintWriter(new LineWriter(PunctumJob::note));
    return withJavaMessages(
        () -> {
          InputOptions.Input opened =
              inputOptions()
                  .open(engine, notes, input, method.settings(), mode == WriteMode.INCREMENTAL);
          Request request =
              new Request(
                  opened.source(),
                  Locations.parse(result, engine.hadoop()),
                  opened.settings(),
                  PlanOptions.AUTO,
                  mode,
                  opened.skipCorrupt(),
                  0,
                  null,
                  null);
          return new Counts(Reconstruction.run(engine, request));
        });
  }

  private static void note(String line) {
    LoggerFactory.getLogger(PunctumJob.class).warn(line);
  }

  private InputOptions inputOptions() {
    return InputOptions.parse(
        options.entrySet().stream()
            .map(option -> "--" + option.getKey() + "=" + option.getValue())
            .toList());
  }

  private static <T> T withJavaMessages(Supplier<T> work) {
    try {
      return work.get();
    } catch (Exception failure) {
      // Spark wraps what a task threw, in a checked exception that Scala does not declare.
      throw Causes.find(failure, PunctumException.class)
          .map(known -> new PunctumException(Syntax.JAVA.spell(known.getMessage()), known))
          .orElseGet(
              () -> new PunctumException("The job failed: " + Causes.root(failure), failure));
    }
  }

  /** A result that is not stored. Its tables have the columns of a stored one. */
  @PublicApi
  public static final class Tables {
    private final ResultFrames frames;

    private Tables(ResultFrames frames) {
      this.frames = frames;
    }

    /** Returns the pixels of the signals that were not rejected, in one or more rows each. */
    public Dataset<Row> signals() {
      return frames.signals();
    }

    /** Returns a row for each signal, with its status and the input's other scalar columns. */
    public Dataset<Row> quality() {
      return frames.quality();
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
