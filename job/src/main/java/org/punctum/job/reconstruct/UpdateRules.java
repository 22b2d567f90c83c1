package org.punctum.job.reconstruct;

import static java.util.Collections.disjoint;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.source.FileKeys;
import org.punctum.job.source.FrameIndex;
import org.punctum.job.source.Source;

/**
 * Decides what a change of the input means for one signal that the result holds. Files go by their
 * {@link FileKeys}.
 *
 * @param reread with each file's path
 * @param singleFrames the keys of the files that are read, and hold one row
 * @see Source.Changes
 */
record UpdateRules(
    Set<String> fresh,
    Map<String, String> reread,
    Set<String> gone,
    Set<Long> superseded,
    boolean whole,
    Set<String> singleFrames)
    implements Serializable {
  static final String FRAMES_GONE =
      "its input has changed, but frames that it was made from are gone, so it cannot be redone";

  /** What is done about a signal. */
  enum Action {
    /** It agrees with the input. */
    NONE_NEEDED,
    /** Nothing has happened to it, except that files may have moved away. */
    LEAVE,
    REDO,
    /** It is redone, unless that rejects it. */
    TRY,
    /** It stays, and is named. */
    KEEP,
    /** Its frames belong to other signals now, so it goes. */
    WITHDRAW
  }

  static UpdateRules of(Source.Changes changes, Optional<FrameIndex> index) {
    Map<String, String> reread = new HashMap<>();
    changes.reread().forEach(path -> reread.put(FileKeys.ofPath(path), path));
    Set<String> singleFrames = new HashSet<>();
    if (index.isPresent() && !reread.isEmpty()) {
      Map<String, Long> rows = new HashMap<>();
      for (FrameIndex.RowGroup group : index.get().groups()) {
        rows.merge(FileKeys.of(index.get().files().get(group.file())), group.rows(), Long::sum);
      }
      rows.values().removeIf(count -> count > 1);
      singleFrames.addAll(rows.keySet());
    }
    return new UpdateRules(
        keys(changes.fresh()),
        reread,
        keys(changes.gone()),
        changes.superseded(),
        changes.whole(),
        singleFrames);
  }

  /** Tells whether any row can be affected that the fresh files have no frames of. */
  boolean reachesOtherRows() {
    return !reread.isEmpty() || !gone.isEmpty();
  }

  /**
   * Tells whether a signal is to be looked at, with all its files. A rejected one is if it has lost
   * a file, which may have been what was wrong with it.
   */
  boolean affects(@Nullable SignalEntry signal, StoredSignal row) {
    if (signal != null && !disjoint(fresh, new FileKeys(signal.fileKeys()).paths())) {
      return true;
    }
    if (!row.knowsItsFiles()) {
      return !reread.isEmpty() || (row.rejected() && !gone.isEmpty());
    }
    Set<String> paths = row.paths();
    return !disjoint(reread.keySet(), paths) || (row.rejected() && !disjoint(gone, paths));
  }

  /** The signal is null if the files that are read have no frames of it. */
  Action decide(@Nullable SignalEntry signal, StoredSignal row) {
    if (signal != null && signal.fingerprint() == row.fingerprint()) {
      return Action.NONE_NEEDED;
    }
    if (!affects(signal, row)) {
      return Action.LEAVE;
    }
    if (signal == null) {
      return decideWithoutFrames(row);
    }
    if (row.rejected()) {
      return Action.REDO;
    }
    FileKeys now = new FileKeys(signal.fileKeys());
    boolean changed;
    if (row.knowsItsFiles()) {
      Set<String> lost = row.paths();
      lost.removeAll(now.paths());
      if (lost.isEmpty()) {
        return Action.REDO;
      }
      changed = !row.keys().containsAll(now.keys()) || !disjoint(reread.keySet(), lost);
    } else {
      // A table's fingerprint is a sum over files, so the difference tells of one that dropped out.
      changed =
          !disjoint(fresh, now.paths())
              || superseded.contains(row.fingerprint() - signal.fingerprint());
    }
    return !changed ? Action.LEAVE : signal.problem() == null ? Action.TRY : Action.KEEP;
  }

  /** Says why a signal without frames is kept. */
  String whyAbsent(StoredSignal row) {
    return row.paths().stream()
        .flatMap(path -> Optional.ofNullable(reread.get(path)).stream())
        .sorted()
        .findFirst()
        .map(path -> PathNames.show(new Path(path)) + " no longer gives it any frames")
        .orElse("the input no longer gives it any frames");
  }

  private Action decideWithoutFrames(StoredSignal row) {
    if (!disjoint(singleFrames, row.keys()) && reread.keySet().containsAll(row.paths())) {
      return Action.WITHDRAW;
    }
    boolean dropped = row.knowsItsFiles() || whole || superseded.contains(row.fingerprint());
    return dropped && !row.rejected() ? Action.KEEP : Action.LEAVE;
  }

  private static Set<String> keys(Collection<String> paths) {
    Set<String> keys = new HashSet<>();
    paths.forEach(path -> keys.add(FileKeys.ofPath(path)));
    return keys;
  }
}
