package org.punctum.datasets.store;

import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/** Decides whether a run may write to a folder. It only reads. */
record WritePolicy(Storage storage, OutputLayout layout, OutputKind kind, WriteMode mode) {
  /**
   * Refuses what can be refused without the lock, so that nothing is written in a folder that is
   * not ours. A folder with traces of a run can be judged only after recovery.
   */
  void checkEarly() throws IOException {
    if (storage.isFile(layout.root())) {
      throw foreign("is a file");
    }
    Set<String> names = storage.names(layout.root());
    if (!names.contains(OutputLayout.CONTROL)) {
      check(RecordFile.find(storage, layout), names);
    }
  }

  void check(RecordFile.Found found, Set<String> names) throws IOException {
    Optional<RunRecord> record = found.record();
    if (record.isEmpty()) {
      // A torn first record loses one run's work. A later one may stand for inputs that are gone.
      if (found.torn() > 1 && mode != WriteMode.OVERWRITE) {
        throw RecordFile.torn(layout, found.torn());
      }
      if (!names.stream().allMatch(OutputLayout::leavesAFolderEmpty)
          && !Salvage.isRemnant(storage, layout, names)) {
        throw foreign("holds other files");
      }
    } else if (record.get().kind() != kind) {
      throw foreign("is a " + record.get().kind().noun());
    } else if (mode == WriteMode.CREATE) {
      throw new PunctumException(
          "The output %s already exists. Choose another --output, or replace it with --overwrite."
              .formatted(PathNames.show(layout.root())));
    }
  }

  /** Refuses to continue an output with other settings than it was begun with. */
  static void checkSettings(
      OutputLayout layout, Map<String, String> before, Map<String, String> now) {
    Set<String> keys = new TreeSet<>(before.keySet());
    keys.addAll(now.keySet());
    StringBuilder differences = new StringBuilder();
    for (String key : keys) {
      if (!Objects.equals(before.get(key), now.get(key))) {
        differences.append(
            "\n  %s: was %s, now %s"
                .formatted(
                    key, before.getOrDefault(key, "not set"), now.getOrDefault(key, "not set")));
      }
    }
    if (!differences.isEmpty()) {
      throw new PunctumException(
          PathNames.show(layout.root())
              + " was made with other settings:"
              + differences
              + "\nUse the same settings, or redo it all with --overwrite in place of"
              + " --incremental.");
    }
  }

  private PunctumException foreign(String what) {
    return new PunctumException(
        "The output %s already exists and %s. It is not a Punctum %s, so even --overwrite leaves"
                .formatted(PathNames.show(layout.root()), what, kind.noun())
            + " it alone: choose a new or empty folder.");
  }
}
