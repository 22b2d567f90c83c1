package org.punctum.datasets.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;

/**
 * Makes an output's folders agree with its record, and deletes what runs have left behind. The same
 * steps complete a commit whose record was written, and undo one whose record was not. They can be
 * interrupted anywhere and repeated. The caller holds the lock.
 */
record Recovery(Storage storage, OutputLayout layout, Lock lock) {
  /** Returns the records, with the one that the output now agrees with. */
  RecordFile.Found run() throws IOException {
    List<Workspace> workspaces = workspaces(storage, layout);
    // Checked after the listing, so that none of these can be a successor's.
    lock.check();
    // First, so that a stalled run can commit nothing once we have read the record.
    for (Workspace workspace : workspaces) {
      storage.delete(workspace.pending());
    }
    RecordFile.Found found = RecordFile.find(storage, layout);
    if (found.record().isEmpty() && found.torn() > 0) {
      return found; // Nothing says which files count, so none may be deleted.
    }
    for (Workspace workspace : workspaces) {
      lock.check();
      clear(workspace, found.record(), storage.exists(workspace.publishingMark()));
    }
    sweep(found.record().map(RunRecord::commit).orElse(0L));
    return found;
  }

  /**
   * For a run that has lost the lock: takes back any rename of its own that landed after its
   * successor had swept. That can happen only where a rename is a copy.
   */
  void retreat(Workspace own) throws IOException {
    storage.delete(own.pending());
    // With the mark still there, the successor has yet to sweep and will do all this.
    if (!storage.exists(own.publishingMark())) {
      clear(own, RecordFile.read(storage, layout), true);
    }
  }

  static List<Workspace> workspaces(Storage storage, OutputLayout layout) throws IOException {
    return storage.list(layout.control()).stream()
        .filter(entry -> entry.isDirectory() && Workspace.isId(entry.getPath().getName()))
        .map(folder -> layout.workspace(folder.getPath().getName()))
        .toList();
  }

  private void clear(Workspace workspace, Optional<RunRecord> record, boolean mayHavePublished)
      throws IOException {
    if (mayHavePublished || storage.exists(workspace.retired(Table.PLAIN))) {
      Set<StagedFile> committed = new HashSet<>(record.map(RunRecord::files).orElse(List.of()));
      for (Table table : Table.IN_ORDER_OF_WITHDRAWAL) {
        withdraw(workspace, table, committed);
      }
      for (Table table : Table.IN_ORDER_OF_RETURN) {
        reinstate(workspace, table, committed);
      }
      // Only a first commit is not forced, and it has retired nothing.
      if (record.map(RunRecord::forced).orElse(true)
          || storage.exists(workspace.retired(Table.PLAIN))) {
        storage.force(layout.folders());
      }
    }
    storage.delete(workspace.folder());
  }

  /** Deletes the files that the run published and did not get to commit. */
  private void withdraw(Workspace workspace, Table table, Set<StagedFile> committed)
      throws IOException {
    Path folder = table.in(layout.root());
    for (String name : storage.names(folder)) {
      if (workspace.named(name) && !committed.contains(new StagedFile(table, name))) {
        storage.delete(new Path(folder, name));
      }
    }
    // Only the folders of a first commit that failed: a committed table keeps even an empty one.
    if (table == Table.INPUTS || (committed.isEmpty() && table != Table.PLAIN)) {
      storage.deleteIfEmpty(folder);
    }
  }

  /** Brings back the retired files that still count, and any of the user's that went with them. */
  private void reinstate(Workspace workspace, Table table, Set<StagedFile> committed)
      throws IOException {
    Set<String> retired = storage.names(workspace.retired(table));
    List<StagedFile> wanted = new ArrayList<>();
    for (StagedFile file : committed) {
      if (file.table() == table && retired.contains(workspace.retired(file).getName())) {
        wanted.add(file);
      }
    }
    if (table != Table.PLAIN) {
      retired.stream()
          .filter(name -> !Workspace.isFileName(name))
          .forEach(name -> wanted.add(new StagedFile(table, name)));
    }
    for (StagedFile file : wanted) {
      // Where a rename copies, an interrupted one leaves the file in both places.
      if (!storage.exists(layout.published(file))) {
        storage.makeFolder(table.in(layout.root()));
        storage.move(workspace.retired(file), layout.published(file));
      }
    }
  }

  /**
   * Deletes superseded records, and the heartbeat and scratch folder of any run that has no lock.
   */
  private void sweep(long latestCommit) throws IOException {
    Set<String> inRoot = storage.names(layout.root());
    for (long commit : OutputLayout.commits(inRoot)) {
      if (commit < latestCommit) {
        storage.delete(layout.record(commit));
      }
    }
    for (long commit : OutputLayout.spares(inRoot)) {
      if (commit != latestCommit) {
        lock.check();
        storage.delete(layout.spare(commit));
      }
    }
    Set<String> names = storage.names(layout.control());
    Set<String> claimed = new HashSet<>();
    names.forEach(
        name ->
            LockClaim.parse(name)
                .ifPresent(
                    claim ->
                        claimed.addAll(
                            List.of(
                                claim.heartbeatName(), layout.scratch(claim.run()).getName()))));
    for (String name : names) {
      if ((name.endsWith(LockClaim.HEARTBEAT) || name.endsWith(OutputLayout.SCRATCH))
          && !claimed.contains(name)) {
        storage.delete(new Path(layout.control(), name));
      }
    }
  }
}
