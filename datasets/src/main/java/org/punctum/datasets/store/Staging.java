package org.punctum.datasets.store;

import java.io.Serializable;
import org.apache.hadoop.fs.Path;

/**
 * Where tasks write. Each attempt at a task writes files of new names, and returns those to the
 * driver. The driver commits one attempt of each task, and the files of all other attempts are
 * deleted.
 */
public final class Staging implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Workspace workspace;

  Staging(Workspace workspace) {
    this.workspace = workspace;
  }

  /** Names a file that no other attempt will name. Nothing is created yet. */
  public StagedFile newFile(Table table) {
    return new StagedFile(table, workspace.newFileName());
  }

  /** Returns where to write the file. The path does not end in {@code .parquet}. */
  public Path path(StagedFile file) {
    return workspace.staged(file);
  }
}
