package org.punctum.datasets.store;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.apache.hadoop.fs.FileStatus;
import org.punctum.datasets.store.Provenance.Input;

/**
 * The inputs of an output, stored so that a commit writes little more than what is new. The newest
 * entries lie in the record. When they become many they go to a file of {@link Table#INPUTS}, with
 * those of the newest files that are no larger. So n entries lie in at most log n files, and each
 * has been written at most log n times. A later entry replaces an earlier one of the same path.
 */
final class InputLog {
  static final InputLog EMPTY = new InputLog(List.of(), List.of(), Entries.NONE);

  private static final int MOST_IN_RECORD = 100;

  private final List<StagedFile> files;
  private final List<Entries> stored;
  private final Entries newest;
  private final Entries all;

  /** The content of a file, as JSON. */
  record Entries(List<Input> inputs, Map<String, String> names) {
    static final Entries NONE = new Entries(List.of(), Map.of());

    static Entries join(List<Entries> earlier, Entries last) {
      Map<String, Input> inputs = new LinkedHashMap<>();
      Map<String, String> names = new LinkedHashMap<>();
      for (int i = 0; i <= earlier.size(); i++) {
        Entries part = i < earlier.size() ? earlier.get(i) : last;
        part.inputs.forEach(input -> inputs.put(input.path(), input));
        names.putAll(part.names);
      }
      return new Entries(List.copyOf(inputs.values()), names);
    }

    int size() {
      return Math.max(inputs.size(), names.size());
    }
  }

  private InputLog(List<StagedFile> files, List<Entries> stored, Entries newest) {
    this.files = files;
    this.stored = stored;
    this.newest = newest;
    all = Entries.join(stored, newest);
  }

  /** Reads the log of a record, whose files lie at these places. */
  static InputLog read(Storage storage, RunRecord record, List<FileStatus> places)
      throws IOException {
    List<Entries> stored = new ArrayList<>();
    for (FileStatus place : places) {
      stored.add(RecordFile.entries(storage.read(place.getPath()), place.getPath()));
    }
    return new InputLog(
        record.filesOf(Table.INPUTS), stored, new Entries(record.inputs(), record.names()));
  }

  /** Returns the log that holds exactly these inputs, having staged any file that it adds. */
  InputLog update(Provenance next, Storage storage, Staging staging) throws IOException {
    Map<String, Input> unmatched = new LinkedHashMap<>();
    all.inputs.forEach(input -> unmatched.put(input.path(), input));
    List<Input> changed = new ArrayList<>();
    for (Input input : next.inputs()) {
      if (!input.equals(unmatched.remove(input.path()))) {
        changed.add(input);
      }
    }
    if (!unmatched.isEmpty()) {
      return EMPTY.update(next, storage, staging);
    }
    Map<String, String> named = new TreeMap<>();
    next.names()
        .forEach(
            (path, name) -> {
              if (!name.equals(all.names.get(path))) {
                named.put(path, name);
              }
            });
    Entries recent = Entries.join(List.of(newest), new Entries(changed, named));
    return recent.size() <= MOST_IN_RECORD
        ? new InputLog(files, stored, recent)
        : spill(recent, storage, staging);
  }

  private InputLog spill(Entries recent, Storage storage, Staging staging) throws IOException {
    int staying = stored.size();
    for (long size = recent.size(); staying > 0 && stored.get(staying - 1).size() < 2 * size; ) {
      size += stored.get(--staying).size();
    }
    Entries merged = Entries.join(stored.subList(staying, stored.size()), recent);
    StagedFile file = staging.newFile(Table.INPUTS);
    storage.write(staging.path(file), RecordFile.compactJson(merged));
    return new InputLog(
        followedBy(files.subList(0, staying), file),
        followedBy(stored.subList(0, staying), merged),
        Entries.NONE);
  }

  /** Returns the files, the oldest first. */
  List<StagedFile> files() {
    return files;
  }

  Entries newest() {
    return newest;
  }

  Provenance provenance(RunRecord record) {
    return new Provenance(
        record.settings(), all.inputs, all.names, record.skipped(), record.origins());
  }

  private static <T> List<T> followedBy(List<T> first, T last) {
    List<T> both = new ArrayList<>(first);
    both.add(last);
    return both;
  }
}
