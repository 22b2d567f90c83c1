package org.punctum.datasets.store;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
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
 *
 * <p>In a forced commit, each step is on storage before the next relies on it, so a power cut
 * leaves nothing that a killed run would not.
 */
record Commit(Storage storage, OutputLayout layout, Workspace workspace, Lock lock) {
  private static final int PARALLEL_COPIES = 16;

  /**
   * What changes in one table.
   *
   * @param hidden files that stay, and are retired only while the commit lasts
   * @param whole whether one rename of the folder does it
   */
  private record Change(
      Table table,
      List<StagedFile> leaving,
      List<StagedFile> hidden,
      List<StagedFile> coming,
      boolean whole) {}

  void run(Optional<RunRecord> last, RunRecord next) throws IOException {
    lock.check();
    List<StagedFile> before = last.map(RunRecord::files).orElse(List.of());
    // A full disk strikes here at the latest, before anything has moved.
    byte[] json = RecordFile.json(next);
    storage.write(workspace.draftRecord(), json);
    if (next.forced()) {
      storage.write(workspace.draftSpare(), json);
      forceFiles(last, next);
    }
    storage.write(workspace.publishingMark(), new byte[0]);
    List<Change> changes = new ArrayList<>();
    for (Table table : next.kind().tables()) {
      changes.add(prepare(table, before, next.files()));
    }
    List<Path> retired = new ArrayList<>();
    changes.forEach(change -> retired.add(workspace.retired(change.table())));
    retired.add(workspace.retired(Table.PLAIN));
    force(next, retired);
    force(next, List.of(workspace.folder(), layout.control(), layout.root()));
    for (int i = changes.size() - 1; i >= 0; i--) {
      retire(changes.get(i));
    }
    force(next, retired);
    for (Change change : changes) {
      publish(change);
    }
    if (next.forced()) {
      move(workspace.draftSpare(), layout.spare(next.commit()));
    }
    force(next, layout.folders());
    move(workspace.draftRecord(), layout.record(next.commit()));
    force(next, List.of(layout.root()));
  }

  /** Forces the new files and records, and what an earlier commit has left unforced. */
  private void forceFiles(Optional<RunRecord> last, RunRecord next) throws IOException {
    Set<StagedFile> before = Set.copyOf(last.map(RunRecord::files).orElse(List.of()));
    boolean wasForced = last.map(RunRecord::forced).orElse(false);
    List<Path> paths = new ArrayList<>(List.of(workspace.draftRecord(), workspace.draftSpare()));
    for (StagedFile file : next.files()) {
      if (!before.contains(file)) {
        paths.add(workspace.staged(file));
      } else if (!wasForced) {
        paths.add(layout.published(file));
      }
    }
    if (!wasForced) {
      last.ifPresent(record -> paths.add(layout.record(record.commit())));
      paths.addAll(layout.folders());
      for (Path above = layout.root().getParent(); above != null; above = above.getParent()) {
        paths.add(above);
      }
    }
    storage.force(paths);
  }

  private void force(RunRecord next, List<Path> folders) throws IOException {
    if (next.forced()) {
      storage.force(folders);
    }
  }

  private Change prepare(Table table, List<StagedFile> before, List<StagedFile> after)
      throws IOException {
    List<StagedFile> leaving = difference(table, before, after);
    List<StagedFile> coming = difference(table, after, before);
    Set<String> present = storage.names(table.in(layout.root()));
    // A file that someone has deleted needs no retiring.
    leaving = leaving.stream().filter(file -> present.contains(file.name())).toList();
    // Pixels that are copied to another file are absent for a moment, so their rows must be too.
    List<StagedFile> hidden =
        table == Table.QUALITY && !difference(Table.SIGNALS, before, after).isEmpty()
            ? difference(table, after, coming)
            : List.of();
    boolean whole =
        (table == Table.SIGNALS || table == Table.QUALITY)
            && !storage.renameCopies()
            && leaving.size() == present.size();
    if (whole) {
      Path gathered = workspace.gathered(table);
      storage.makeFolder(gathered);
      moveAll(coming, workspace::staged, file -> new Path(gathered, file.name()));
      if (storage.exists(table.in(layout.root()))) {
        storage.makeFolder(workspace.retired(table).getParent());
      }
    } else if (!leaving.isEmpty() || !hidden.isEmpty()) {
      storage.makeFolder(workspace.retired(table));
    }
    return new Change(table, leaving, hidden, coming, whole);
  }

  private void retire(Change change) throws IOException {
    Path folder = change.table().in(layout.root());
    if (change.whole() && storage.exists(folder)) {
      move(folder, workspace.retired(change.table()));
    } else {
      moveAll(change.leaving(), layout::published, workspace::retired);
      moveAll(change.hidden(), layout::published, workspace::retired);
    }
  }

  private void publish(Change change) throws IOException {
    Path folder = change.table().in(layout.root());
    if (change.whole()) {
      move(workspace.gathered(change.table()), folder);
    } else if (change.table() != Table.INPUTS || !change.coming().isEmpty()) {
      storage.makeFolder(folder);
      moveAll(change.coming(), workspace::staged, layout::published);
      moveAll(change.hidden(), workspace::retired, layout::published);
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
