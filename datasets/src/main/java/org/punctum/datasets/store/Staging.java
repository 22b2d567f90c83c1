package org.punctum.datasets.store;

import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.parquet.TableFile;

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
    return new StagedFile(table, workspace.newFileName(table));
  }

  /** Returns where to write the file. The path does not end in {@code .parquet}. */
  public Path path(StagedFile file) {
    return workspace.staged(file);
  }

  /** Returns files that have been written, as the Parquet readers take them. */
  public List<TableFile> tableFiles(Configuration conf, List<StagedFile> files) {
    try {
      Map<String, Long> lengths = Storage.of(conf, workspace.folder()).lengths(workspace.pending());
      return files.stream()
          .map(this::path)
          .map(
              at ->
                  new TableFile(at.toString(), lengths.getOrDefault(at.getName(), 0L), 0, Map.of()))
          .toList();
    } catch (IOException e) {
      throw Snapshot.unreadable(workspace.folder(), e);
    }
  }
}
