package org.punctum.datasets.store;

import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/** The names in an output folder. Spark, Hive and Arrow skip those that start with "_". */
record Layout(Path root) implements Serializable {
  static final String CONTROL = "_punctum";

  Path record() {
    return new Path(root, "_run.json");
  }

  Path summary() {
    return new Path(root, "_summary.json");
  }

  /** Holds locks and workspaces. It exists only during a run and after a killed one. */
  Path control() {
    return new Path(root, CONTROL);
  }

  /**
   * A committed record on its way to {@link #record}, which it overrides. Hadoop has no portable
   * rename over an existing file, so the commit is the rename to this free name.
   */
  Path nextRecord() {
    return new Path(control(), "next-run.json");
  }

  Path published(StagedFile file) {
    return new Path(file.table().in(root), file.name());
  }

  Workspace workspace(String run) {
    return new Workspace(new Path(control(), run));
  }
}
