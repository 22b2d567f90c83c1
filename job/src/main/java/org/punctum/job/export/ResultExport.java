package org.punctum.job.export;

import java.io.Serializable;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.Shared;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.export.ExportState.ExportedFile;

/**
 * Makes the export inside a result agree with it: writes the files that are missing or stale, and
 * removes those that show what the result no longer holds. The caller holds the result's lock.
 */
public final class ResultExport {
  /** What follows a signal's name in the name of any file that {@link ExportFormat} writes. */
  private static final Pattern SUFFIX =
      Pattern.compile("(\\.(amplitude|phase|variance|mean|phase_unwrapped))?\\.(npy|tif|cxi|png)$");

  private final Engine engine;
  private final Snapshot result;
  private final ExportSettings settings;
  private final ExportFolder folder;
  private final ExportState state;
  private final Map<String, FileStatus> present;

  /**
   * What was done.
   *
   * @param signals those of which any file was written
   * @param firstFiles the files that were written of the first
   */
  public record Outcome(long signals, List<String> firstFiles, long removedFiles) {}

  /** The files that a signal should have, which are none if it is rejected. */
  private record Wanted(String name, long fingerprint, List<String> files)
      implements Serializable {}

  private ResultExport(Engine engine, Path path, ExportSettings settings) {
    this.engine = engine;
    this.settings = settings;
    result = Snapshot.ofResult(engine.hadoop(), path);
    folder = new ExportFolder(engine.hadoop(), ResultStore.exportFolderOf(path), true);
    folder.requireFolder();
    state = ExportState.read(engine.hadoop(), ResultStore.exportStateOf(path));
    present = folder.list();
  }

  /** The drafts are files that the run has written already. */
  public static Outcome update(
      Engine engine, Path result, ExportSettings settings, @Nullable ExportDrafts drafts) {
    ResultExport export = new ResultExport(engine, result, settings);
    if (export.isUpToDate()) {
      return new Outcome(0, List.of(), 0);
    }
    try (Progress unused = engine.progress("Exporting")) {
      return export.update(drafts);
    }
  }

  private Outcome update(@Nullable ExportDrafts drafts) {
    SharedHadoop hadoop = engine.sharedHadoop();
    ExportWriter writer =
        new ExportWriter(
            folder.folder(), settings, new TreeMap<>(result.record().settings()), drafts);
    Partitioned<ExportEntry> all = ExportEntry.allOf(engine, result);
    List<Wanted> signals =
        all.map(
                entry ->
                    new Wanted(
                        entry.name(),
                        entry.verdict().fingerprint(),
                        entry.rejected() ? List.of() : writer.names(hadoop.get(), entry)))
            .collect();
    if (present.isEmpty() && signals.stream().allMatch(signal -> signal.files().isEmpty())) {
      return new Outcome(0, List.of(), 0);
    }
    List<Wanted> due =
        signals.stream().map(this::staleFiles).filter(one -> !one.files().isEmpty()).toList();
    Set<String> outdated = outdated(signals);
    outdated.forEach(folder::delete);
    if (!due.isEmpty()) {
      write(writer, all, due);
    }
    folder.write(Map.of(ExportIndex.NAME, new ExportIndex(all)));
    record(due);
    return new Outcome(due.size(), due.isEmpty() ? List.of() : due.get(0).files(), outdated.size());
  }

  private boolean isUpToDate() {
    return state.basis().equals(basis())
        && state.files().entrySet().stream()
            .allMatch(file -> file.getValue().isStill(present.get(file.getKey())));
  }

  private Wanted staleFiles(Wanted signal) {
    List<String> stale =
        signal.files().stream()
            .filter(
                name -> {
                  ExportedFile file = state.files().get(name);
                  return file == null
                      || file.fingerprint() != signal.fingerprint()
                      || file.unwrap() != settings.unwrap()
                      || !file.isStill(present.get(name));
                })
            .toList();
    return new Wanted(signal.name(), signal.fingerprint(), stale);
  }

  /**
   * Returns the files that are not written again, and whose signal has changed or gone. Those of a
   * rejected signal are known by their names, since a run may have died before it recorded them.
   */
  private Set<String> outdated(List<Wanted> signals) {
    Map<String, Wanted> byName = new HashMap<>();
    signals.forEach(signal -> byName.put(signal.name(), signal));
    Set<String> outdated = new TreeSet<>();
    present.forEach(
        (name, status) -> {
          String stem = SUFFIX.matcher(name).replaceFirst("");
          Wanted signal = byName.get(stem);
          if (stem.equals(name) || (signal != null && signal.files().contains(name))) {
            return;
          }
          ExportedFile file = state.files().get(name);
          boolean superseded =
              file != null && (signal == null || signal.fingerprint() != file.fingerprint());
          if (superseded || (signal != null && signal.files().isEmpty())) {
            outdated.add(name);
          }
        });
    return outdated;
  }

  private void write(ExportWriter writer, Partitioned<ExportEntry> all, List<Wanted> due) {
    HashSet<String> names = new HashSet<>();
    due.forEach(signal -> names.add(signal.name()));
    due.forEach(signal -> names.addAll(signal.files()));
    Shared<HashSet<String>> shared = engine.share(names);
    Partitioned<ExportEntry> entries = all.filter(entry -> shared.get().contains(entry.name()));
    writer.requireRoom(engine, entries);
    writer.write(engine, entries, due.size(), name -> shared.get().contains(name));
  }

  private void record(List<Wanted> written) {
    Map<String, FileStatus> now = folder.list();
    Map<String, ExportedFile> files = new TreeMap<>(state.files());
    files.keySet().retainAll(now.keySet());
    for (Wanted signal : written) {
      signal.files().forEach(name -> add(files, now.get(name), signal.fingerprint()));
    }
    add(files, now.get(ExportIndex.NAME), 0);
    new ExportState(ExportState.FORMAT_VERSION, basis(), files)
        .write(engine.hadoop(), ResultStore.exportStateOf(result.path()));
  }

  private void add(Map<String, ExportedFile> files, @Nullable FileStatus file, long fingerprint) {
    if (file != null) {
      files.put(
          file.getPath().getName(),
          new ExportedFile(
              fingerprint, settings.unwrap(), file.getLen(), file.getModificationTime()));
    }
  }

  private String basis() {
    RunRecord record = result.record();
    return "%s %s %s %s"
        .formatted(
            record.run(), record.commit(), new TreeSet<>(settings.formats()), settings.unwrap());
  }
}
