package org.punctum.job.engine;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/** Follows the stages that run while it is open, and reports their finished tasks. */
public final class Progress extends SparkListener implements AutoCloseable {
  /** Where progress is shown. */
  public interface Display {
    Display NONE = (label, done, total) -> {};

    void show(String label, int done, int total);

    /** Removes what {@link #show} left on the screen. */
    default void clear() {}
  }

  private final String label;
  private final Display display;
  private final Map<Integer, Integer> tasksOfStage = new HashMap<>();
  private final Map<Integer, Integer> doneOfStage = new HashMap<>();
  private @Nullable JavaSparkContext context;
  private boolean closed;

  Progress(String label, Display display) {
    this.label = label;
    this.display = display;
  }

  /** Begins to listen to Spark. */
  void follow(JavaSparkContext running) {
    if (context == null && !closed) {
      context = running;
      running.sc().addSparkListener(this);
    }
  }

  /** Returns what counts a task as done. The stage's number is negative, unlike all of Spark's. */
  synchronized Runnable beginOnDriver(int tasks) {
    int stage = -1 - tasksOfStage.size();
    begin(stage, tasks);
    return () -> countTask(stage);
  }

  @Override
  public void onStageSubmitted(SparkListenerStageSubmitted event) {
    begin(event.stageInfo().stageId(), event.stageInfo().numTasks());
  }

  @Override
  public void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.taskInfo().successful()) {
      countTask(event.stageId());
    }
  }

  private synchronized void begin(int stage, int tasks) {
    tasksOfStage.put(stage, tasks);
    doneOfStage.put(stage, 0);
    show(stage);
  }

  private synchronized void countTask(int stage) {
    if (tasksOfStage.containsKey(stage)) {
      doneOfStage.merge(stage, 1, Integer::sum);
      show(stage);
    }
  }

  private void show(int stage) {
    int total = tasksOfStage.getOrDefault(stage, 0);
    int step = tasksOfStage.size();
    if (!closed && total > 0) {
      int done = Math.min(total, doneOfStage.getOrDefault(stage, 0));
      display.show(step == 1 ? label : label + ", step " + step, done, total);
    }
  }

  @Override
  public void close() {
    if (context != null) {
      context.sc().removeSparkListener(this);
    }
    synchronized (this) {
      closed = true;
      display.clear();
    }
  }
}
