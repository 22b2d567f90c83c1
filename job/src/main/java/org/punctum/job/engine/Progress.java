package org.punctum.job.engine;

import java.util.HashMap;
import java.util.Map;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.scheduler.SparkListener;
import org.apache.spark.scheduler.SparkListenerStageSubmitted;
import org.apache.spark.scheduler.SparkListenerTaskEnd;
import org.jspecify.annotations.Nullable;

/** Follows the stages that Spark runs while it is open, and reports their finished tasks. */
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

  /** Begins to listen. Work that stays on the driver never gets here, and shows no progress. */
  void follow(JavaSparkContext running) {
    if (context == null && !closed) {
      context = running;
      running.sc().addSparkListener(this);
    }
  }

  @Override
  public synchronized void onStageSubmitted(SparkListenerStageSubmitted event) {
    int stage = event.stageInfo().stageId();
    tasksOfStage.put(stage, event.stageInfo().numTasks());
    doneOfStage.put(stage, 0);
    show(stage);
  }

  @Override
  public synchronized void onTaskEnd(SparkListenerTaskEnd event) {
    if (event.taskInfo().successful() && tasksOfStage.containsKey(event.stageId())) {
      doneOfStage.merge(event.stageId(), 1, Integer::sum);
      show(event.stageId());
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
