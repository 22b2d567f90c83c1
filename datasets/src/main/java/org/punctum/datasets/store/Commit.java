package org.punctum.datasets.store;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;

/**
 * Takes an output from one record to the next. Nothing is deleted here, so {@link Recovery} can
 * undo every step up to the last. Old files leave before new ones come: a reader of the folders may
 * miss a signal for a moment, but never meets one twice.
 */
record Commit(Storage storage, OutputLayout layout, Workspace workspace, Lock lock) {
  private static final int PARALLEL_COPIES = 16;

  /** What changes in one table. {@code whole} means that one rename of the folder does it. */
  private record Change(
      Table table, List<StagedFile> leaving, List<StagedFile> coming, boolean whole) {}

  void run(List<StagedFile> before, RunRecord next) throws IOException {
    lock.check();
    // A full disk strikes here at the latest, before anything has moved.
    storage.write(workspace.draftRecord(), RecordFile.json(next));
    storage.write(workspace.publishingMark(), new byte[0]);
    List<Change> changes = new ArrayList<>();
    for (Table table : next.kind().tables()) {
      changes.add(prepare(table, before, next.files()));
    }
    for (int i = changes.size() - 1; i >= 0; i--) {
      retire(changes.get(i));
    }
    for (Change change : changes) {
      publish(change);
    }
    move(workspace.draftRecord(), layout.record(next.commit()));
  }

  private Change prepare(Table table, List<StagedFile> before, List<StagedFile> after)
      throws IOException {
    List<StagedFile> leaving = difference(table, before, after);
    List<StagedFile> coming = difference(table, after, before);
    Set<String> present = storage.names(table.in(layout.root()));
    // A file that someone has deleted needs no retiring.
    leaving = leaving.stream().filter(file -> present.contains(file.name())).toList();
    boolean whole =
        table != Table.PLAIN && !storage.renameCopies() && leaving.size() == present.size();
    if (whole) {
      Path gathered = workspace.gathered(table);
      storage.makeFolder(gathered);
      moveAll(coming, workspace::staged, file -> new Path(gathered, file.name()));
    }
    return new Change(table, leaving, coming, whole);
  }

  private void retire(Change change) throws IOException {
    Path folder = change.table().in(layout.root());
    Path retired = workspace.retired(change.table());
    if (change.whole() && storage.exists(folder)) {
      storage.makeFolder(retired.getParent());
      move(folder, retired);
    } else if (!change.leaving().isEmpty()) {
      storage.makeFolder(retired);
      moveAll(change.leaving(), layout::published, workspace::retired);
    }
  }

  private void publish(Change change) throws IOException {
    Path folder = change.table().in(layout.root());
    if (change.whole()) {
      move(workspace.gathered(change.table()), folder);
    } else {
      storage.makeFolder(folder);
      moveAll(change.coming(), workspace::staged, layout::published);
    }
  }

  private void move(Path from, Path to) throws IOException {
    lock.check();
    storage.move(from, to);
  }

  private void moveAll(
      List<StagedFile> files, Function<StagedFile, Path> from, Function<StagedFile, Path> to)
      throws IOException {
    List<Callable<Boolean>> moves = new ArrayList<>();
    for (StagedFile file : files) {
      moves.add(
          () -> {
            move(from.apply(file), to.apply(file));
            return true;
          });
    }
    ExecutorService pool =
        Executors.newFixedThreadPool(storage.renameCopies() ? PARALLEL_COPIES : 1);
    try {
      // invokeAll waits for every move, so none is still under way when a failure is undone.
      for (Future<Boolean> move : pool.invokeAll(moves)) {
        move.get();
      }
    } catch (ExecutionException e) {
      if (e.getCause() instanceof RuntimeException unchecked) {
        throw unchecked;
      }
      throw e.getCause() instanceof IOException io ? io : new IOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted while publishing");
    } finally {
      pool.shutdownNow();
    }
  }

  private static List<StagedFile> difference(
      Table table, List<StagedFile> files, List<StagedFile> without) {
    Set<StagedFile> excluded = without.stream().collect(Collectors.toSet());
    return files.stream().filter(f -> f.table() == table && !excluded.contains(f)).toList();
  }
}
