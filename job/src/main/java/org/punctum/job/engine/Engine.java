package org.punctum.job.engine;

import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Spark and Hadoop as a job needs them. Spark starts only when something asks for it. */
public final class Engine {
  private static final long MIB = 1 << 20;

  /** What Spark sets aside in every JVM before tasks get any memory. */
  private static final long RESERVED_BYTES = 300 * MIB;

  private final SparkConf settings;
  private final Progress.Display display;
  private @Nullable JavaSparkContext context;
  private @Nullable Configuration hadoop;
  private @Nullable SharedHadoop sharedHadoop;

  private Engine(SparkConf settings, Progress.Display display) {
    this.settings = settings;
    this.display = display;
  }

  /** Uses the cluster that spark-submit named, or else an embedded Spark on all cores. */
  public static Engine onDemand(Map<String, String> sparkSettings, Progress.Display display) {
    return new Engine(SparkSettings.with(sparkSettings), display);
  }

  /** Uses a Spark that the caller owns, and shows no progress. */
  public static Engine on(JavaSparkContext context, Configuration hadoop) {
    Engine engine = new Engine(context.getConf(), Progress.Display.NONE);
    engine.context = context;
    engine.hadoop = hadoop;
    return engine;
  }

  public JavaSparkContext context() {
    if (context == null) {
      context = SparkSettings.start(settings);
    }
    return context;
  }

  /** Returns the Hadoop settings for use on the driver, without starting Spark. */
  public Configuration hadoop() {
    if (hadoop == null) {
      hadoop = SparkSettings.hadoop(settings);
    }
    return hadoop;
  }

  /** Returns the Hadoop settings in a form that tasks can carry. */
  public SharedHadoop sharedHadoop() {
    if (sharedHadoop == null) {
      sharedHadoop = new SharedHadoop(context(), hadoop());
    }
    return sharedHadoop;
  }

  /** Returns how many tasks run at once. */
  public int parallelism() {
    return Math.max(1, context().defaultParallelism());
  }

  /**
   * Returns one task's share of an executor's heap in bytes, of which Spark's buffers take part.
   */
  public long taskMemory() {
    long heap = Runtime.getRuntime().maxMemory();
    int cores = parallelism();
    if (!context().isLocal()) {
      heap = settings.getSizeAsMb("spark.executor.memory", "1g") * MIB;
      // A standalone executor with no such setting takes all its machine's cores.
      boolean standalone = context().master().startsWith("spark://");
      int unstated = standalone ? Runtime.getRuntime().availableProcessors() : 1;
      cores = settings.getInt("spark.executor.cores", unstated);
    }
    int tasks = Math.max(1, cores / settings.getInt("spark.task.cpus", 1));
    return Math.max(16 * MIB, (heap - RESERVED_BYTES) / tasks);
  }

  /** Shows how far Spark's stages are, under {@code label}, until the result is closed. */
  public Progress progress(String label) {
    return Progress.follow(context(), label, display);
  }

  /** Stops Spark if this engine started or joined it. */
  public void stop() {
    if (context != null) {
      context.stop();
    }
  }
}
