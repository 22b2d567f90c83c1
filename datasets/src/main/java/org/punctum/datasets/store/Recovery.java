package org.punctum.datasets.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;

/**
 * Makes an output agree with its record, and sweeps what runs have left. The same steps finish a
 * commit whose record stands and undo one whose record does not. They can be interrupted anywhere
 * and repeated. The caller holds the lock.
 */
record Recovery(Storage storage, Layout layout, Lock lock) {
  /** Returns the record that the output now agrees with. */
  Optional<RunRecord> run() throws IOException {
    lock.check();
    List<Workspace> workspaces = workspaces(storage, layout);
    // First, so that a stalled run can commit nothing once we have read the record.
    for (Workspace workspace : workspaces) {
      storage.delete(workspace.pending());
    }
    if (storage.exists(layout.nextRecord())) {
      storage.replace(layout.nextRecord(), layout.record());
    }
    Optional<RunRecord> record = RecordFile.read(storage, layout);
    Set<StagedFile> committed = new HashSet<>(record.map(RunRecord::files).orElse(List.of()));
    for (Workspace workspace : workspaces) {
      if (storage.exists(workspace.publishingMark())) {
        reconcile(workspace, committed);
      }
      storage.delete(workspace.folder());
    }
    sweepHeartbeats();
    return record;
  }

  static List<Workspace> workspaces(Storage storage, Layout layout) throws IOException {
    return storage.list(layout.control()).stream()
        .filter(FileStatus::isDirectory)
        .map(folder -> layout.workspace(folder.getPath().getName()))
        .toList();
  }

  private void reconcile(Workspace workspace, Set<StagedFile> committed) throws IOException {
    for (Table table : List.of(Table.QUALITY, Table.SIGNALS, Table.PLAIN)) {
      withdraw(workspace, table, committed);
    }
    for (Table table : List.of(Table.PLAIN, Table.SIGNALS, Table.QUALITY)) {
      reinstate(workspace, table, committed);
    }
  }

  /** Deletes the files that the run published and did not get to commit. */
  private void withdraw(Workspace workspace, Table table, Set<StagedFile> committed)
      throws IOException {
    Path folder = table.in(layout.root());
    for (String name : storage.names(folder)) {
      if (workspace.named(name) && !committed.contains(new StagedFile(table, name))) {
        lock.check();
        storage.delete(new Path(folder, name));
      }
    }
    storage.deleteIfEmpty(folder);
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

  /** A stalled run may beat once more after its claim has gone. */
  private void sweepHeartbeats() throws IOException {
    Set<String> names = storage.names(layout.control());
    Set<String> claimed = new HashSet<>();
    names.forEach(name -> Claim.parse(name).ifPresent(c -> claimed.add(c.heartbeatName())));
    for (String name : names) {
      if (name.endsWith(Claim.HEARTBEAT) && !claimed.contains(name)) {
        storage.delete(new Path(layout.control(), name));
      }
    }
  }
}
