package org.punctum.job.reconstruct;

import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.job.engine.Engine;

/** Deals a result's files to tasks that read only their small columns. */
final class PerFile {
  private static final int MOST_FILES_A_TASK = 64;

  private PerFile() {}

  static <T> JavaRDD<T> spread(Engine engine, List<T> files) {
    int tasks = Math.max(engine.parallelism(), files.size() / MOST_FILES_A_TASK);
    return engine.context().parallelize(files, Math.max(1, Math.min(tasks, files.size())));
  }
}
