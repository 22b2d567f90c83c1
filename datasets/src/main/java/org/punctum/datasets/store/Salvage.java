package org.punctum.datasets.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * Clears away what a power cut has left of a commit that was not forced to storage. A file may also
 * have been damaged in some other way, so nothing is deleted: it is moved to {@link
 * OutputLayout#damaged}. The caller holds the lock.
 */
record Salvage(Storage storage, OutputLayout layout, Lock lock) {
  /** Tells whether a folder without a sound record is what remains of a first run. */
  static boolean isRemnant(Storage storage, OutputLayout layout, Set<String> names)
      throws IOException {
    if (names.contains(OutputLayout.DAMAGED) || !OutputLayout.commits(names).isEmpty()) {
      return true;
    }
    boolean ours = false;
    for (String name : names) {
      if (Table.isFolderName(name)) {
        if (!storage.names(new Path(layout.root(), name)).stream()
            .allMatch(Workspace::isFileName)) {
          return false;
        }
        ours = true;
      } else if (Workspace.isFileName(name) || name.equals(layout.summary().getName())) {
        ours = true;
      } else if (!OutputLayout.leavesAFolderEmpty(name) && !OutputLayout.isExport(name)) {
        return false;
      }
    }
    return ours;
  }

  /**
   * Moves away the files and records of later commits than the one that stands, or of all if none
   * does. Returns whether there were any.
   */
  boolean keepOnly(Optional<RunRecord> standing) throws IOException {
    Set<StagedFile> wanted = new HashSet<>(standing.map(RunRecord::files).orElse(List.of()));
    boolean moved = false;
    for (Table table : Table.IN_ORDER_OF_WITHDRAWAL) {
      List<Path> files = new ArrayList<>();
      for (String name : storage.names(table.in(layout.root()))) {
        StagedFile file = new StagedFile(table, name);
        if (Workspace.isFileName(name) && !wanted.contains(file)) {
          files.add(layout.published(file));
        }
      }
      moved |= moveAway(files, table.in(layout.damaged()));
    }
    // The records go last, so that a run which dies here leaves the next the same signs.
    List<Path> records = new ArrayList<>();
    for (long commit : OutputLayout.commits(storage.names(layout.root()))) {
      if (commit > standing.map(RunRecord::commit).orElse(0L)) {
        if (storage.exists(layout.spare(commit))) {
          records.add(layout.spare(commit));
        }
        records.add(layout.record(commit));
      }
    }
    return moveAway(records, layout.damaged()) || moved;
  }

  private boolean moveAway(List<Path> files, Path folder) throws IOException {
    if (files.isEmpty()) {
      return false;
    }
    storage.makeFolder(folder);
    for (Path file : files) {
      lock.check();
      // The suffix hides it from tools that read every Parquet file under the output.
      storage.replace(file, new Path(folder, file.getName() + ".damaged"));
    }
    storage.force(List.of(folder, layout.damaged(), layout.root(), files.get(0).getParent()));
    return true;
  }
}
