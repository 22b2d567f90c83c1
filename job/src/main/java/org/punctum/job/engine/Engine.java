package org.punctum.job.engine;

import java.io.Serializable;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.api.java.JavaSparkContext;
import org.jspecify.annotations.Nullable;

/** Spark and Hadoop as a job needs them. An embedded Spark starts only when some work needs it. */
public final class Engine {
  /** The Spark setting that, if false, sends even the smallest work to Spark. */
  public static final String DRIVER_TASKS_KEY = "spark.punctum.driverTasks";

  private static final String TASK_CPUS_KEY = "spark.task.cpus";
  private static final long MIB = 1 << 20;

  /** What Spark sets aside in every JVM before tasks get any memory. */
  private static final long RESERVED_BYTES = 300 * MIB;

  private final SparkSettings settings;
  private final Progress.Display display;
  private final boolean embedded;
  private @Nullable CompletableFuture<JavaSparkContext> context;
  private @Nullable Configuration hadoop;
  private @Nullable SharedHadoop sharedHadoop;
  private @Nullable Progress progress;

  private Engine(SparkSettings settings, Progress.Display display, boolean embedded) {
    this.settings = settings;
    this.display = display;
    this.embedded = embedded;
  }

  /** Uses the cluster that spark-submit named, or else an embedded Spark on all cores. */
  public static Engine onDemand(Map<String, String> sparkSettings, Progress.Display display) {
    SparkSettings settings = new SparkSettings(sparkSettings);
    Engine engine = new Engine(settings, display, settings.localThreads().isPresent());
    if (!engine.embedded) {
      // YARN fails an application that does not start Spark soon.
      engine.context();
    }
    return engine;
  }

  /** Uses a Spark that the caller owns, and shows no progress. */
  public static Engine on(JavaSparkContext context, Configuration hadoop) {
    Engine engine = new Engine(new SparkSettings(Map.of()), Progress.Display.NONE, false);
    engine.context = CompletableFuture.completedFuture(context);
    engine.hadoop = hadoop;
    return engine;
  }

  /** Returns Spark, which is started if it is not yet running. */
  public JavaSparkContext context() {
    if (context == null) {
      context = CompletableFuture.completedFuture(settings.start());
    }
    JavaSparkContext running = context.join();
    if (progress != null) {
      progress.follow(running);
    }
    return running;
  }

  /** Begins to start Spark on another thread, so that the driver can plan meanwhile. */
  void startInBackground() {
    if (context == null) {
      context =
          CompletableFuture.supplyAsync(
              settings::start, start -> new Thread(start, "spark-start").start());
    }
  }

  /**
   * Whether small work may run on the driver. Only an embedded Spark shares the driver's machine
   * and memory.
   */
  boolean driverRunsTasks() {
    return embedded && settings.isOn(DRIVER_TASKS_KEY);
  }

  /** Returns the Hadoop settings for use on the driver, without starting Spark. */
  public Configuration hadoop() {
    if (hadoop == null) {
      hadoop = settings.hadoop();
    }
    return hadoop;
  }

  /** Returns the Hadoop settings in a form that tasks can carry. */
  public SharedHadoop sharedHadoop() {
    if (sharedHadoop == null) {
      sharedHadoop = new SharedHadoop(this, hadoop());
    }
    return sharedHadoop;
  }

  /** Returns a value in a form that tasks can carry without a copy for each. */
  public <T extends Serializable> Shared<T> share(T value) {
    return new Shared<>(this, value);
  }

  /** Returns how many tasks run at once. */
  public int parallelism() {
    return Math.max(
        1,
        embedded
            ? (int)
                settings.number("spark.default.parallelism", settings.localThreads().orElseThrow())
            : context().defaultParallelism());
  }

  /**
   * Returns one task's share of an executor's heap in bytes, of which Spark's buffers take part.
   */
  public long taskMemory() {
    long heap =
        onCluster()
            ? context().getConf().getSizeAsMb("spark.executor.memory", "1g") * MIB
            : Runtime.getRuntime().maxMemory();
    return Math.max(16 * MIB, (heap - RESERVED_BYTES) / tasksPerExecutor());
  }

  /** Returns how many tasks share one JVM. */
  public int tasksPerExecutor() {
    int cores = parallelism();
    double coresOfTask =
        embedded
            ? settings.number(TASK_CPUS_KEY, 1)
            : context().getConf().getDouble(TASK_CPUS_KEY, 1);
    if (onCluster()) {
      // A standalone executor with no such setting takes all its machine's cores.
      boolean standalone = context().master().startsWith("spark://");
      int unstated = standalone ? Runtime.getRuntime().availableProcessors() : 1;
      cores = context().getConf().getInt("spark.executor.cores", unstated);
    }
    return Math.max(1, (int) (cores / coresOfTask));
  }

  private boolean onCluster() {
    return !embedded && !context().isLocal();
  }

  /** Shows how far the stages are, under {@code label}, until the result is closed. */
  public Progress progress(String label) {
    progress = new Progress(label, display);
    if (context != null && context.isDone() && !context.isCompletedExceptionally()) {
      progress.follow(context.join());
    }
    return progress;
  }

  /** Shows a stage that runs on the driver, and returns what counts one of its tasks as done. */
  Runnable beginStage(int tasks) {
    return progress == null ? () -> {} : progress.beginOnDriver(tasks);
  }

  /** Stops Spark if this engine started or joined it. */
  public void stop() {
    if (context != null) {
      // A start that failed was reported to whoever needed Spark.
      context
          .handle((running, failure) -> Optional.ofNullable(running))
          .join()
          .ifPresent(JavaSparkContext::stop);
    }
  }
}
