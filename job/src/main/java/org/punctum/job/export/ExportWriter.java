package org.punctum.job.export;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.store.WholeFile;
import org.punctum.datasets.store.WholeFile.Content;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/**
 * Writes the files of stored signals, each signal in one task, over any of the same names.
 *
 * @param drafts files that the run which made the result has written already
 */
record ExportWriter(
    Path output,
    ExportSettings settings,
    Map<String, String> resultSettings,
    @Nullable ExportDrafts drafts)
    implements Serializable {
  /** The cost of making or moving a signal's files, apart from their pixels. */
  private static final long FILE_COST = 1 << 15;

  /** Returns the names of a signal's files, and reads no pixel. */
  List<String> names(Configuration conf, ExportEntry entry) {
    return List.copyOf(files(conf, entry).keySet());
  }

  /** Refuses a signal that no task has the memory for. */
  void requireRoom(Engine engine, Partitioned<ExportEntry> entries) {
    if (settings.unwrap()) {
      long memory = engine.taskMemory();
      entries.forEach(
          entry ->
              settings.requireRoom(
                  "the signal " + entry.id(), entry.shape(), entry.precision(), memory));
    }
  }

  /**
   * Writes so many signals.
   *
   * @param wanted says which of their files
   */
  void write(
      Engine engine,
      Partitioned<ExportEntry> entries,
      long count,
      Partitioned.Task<String, Boolean> wanted) {
    SharedHadoop hadoop = engine.sharedHadoop();
    new ExportFolder(engine.hadoop(), output, true)
        .makeWayFor(
            () -> entries.flatMap(entry -> names(hadoop.get(), entry).iterator()).filter(wanted));
    long costPerPixel = drafts != null && drafts.count() >= count ? 0 : settings.costPerPixel();
    int tasks = (int) Math.min(count, Math.max(entries.partitions(), 4 * engine.parallelism()));
    Splitter.of(engine)
        .respread(entries, entry -> FILE_COST + entry.pixels() * costPerPixel, tasks)
        .forEach(entry -> write(hadoop.get(), entry, wanted));
  }

  private void write(
      Configuration conf, ExportEntry entry, Partitioned.Task<String, Boolean> wanted) {
    Map<String, Content> files = files(conf, entry);
    files.keySet().removeIf(name -> !wanted.apply(name) || movesDraft(conf, entry, name));
    new ExportFolder(conf, output, true).writeInTask(files);
  }

  private boolean movesDraft(Configuration conf, ExportEntry entry, String name) {
    return drafts != null
        && WholeFile.moveInTask(conf, drafts.draftOf(entry, name), new Path(output, name));
  }

  private Map<String, Content> files(Configuration conf, ExportEntry entry) {
    ExportEntry.Verdict verdict = entry.verdict();
    String note = ExportSettings.note(verdict.status(), verdict.reason(), resultSettings);
    return settings.files(SignalPixels.stored(conf, entry), entry.name(), note);
  }
}
