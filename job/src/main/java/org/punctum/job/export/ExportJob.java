package org.punctum.job.export;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.Status;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.WholeFile;
import org.punctum.datasets.store.WholeFile.Content;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Printable;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/**
 * Writes a result's signals as files, each signal in one task. Whatever can be foreseen to fail is
 * refused before the first file is written.
 *
 * @param signals the ids to export, or none for all
 * @param drafts files that the run which made the result has written already
 */
public record ExportJob(
    Path result,
    Path output,
    ExportSettings settings,
    Set<String> signals,
    boolean overwrite,
    @Nullable ExportDrafts drafts)
    implements Serializable {
  private static final int REJECTIONS_SHOWN = 5;

  /** The cost of making or moving a signal's files, apart from their pixels. */
  private static final long FILE_COST = 1 << 15;

  /**
   * What was exported.
   *
   * @param firstFiles the files of the first signal
   * @param rejections the first few rejected signals, each with its reason
   */
  public record Summary(
      long ok, long degraded, long rejected, List<String> firstFiles, List<String> rejections) {}

  public Summary run(Engine engine) {
    Snapshot snapshot = Snapshot.ofResult(engine.hadoop(), result);
    refuseOutputInTables();
    ExportFolder destination = destination(engine.hadoop());
    destination.requireFolder();
    try (Progress ignored = engine.progress("Exporting")) {
      Partitioned<ExportEntry> all = ExportEntry.allOf(engine, snapshot);
      Partitioned<ExportEntry> chosen = choose(all);
      Summary summary = summarize(engine.hadoop(), chosen);
      Partitioned<ExportEntry> solved = chosen.filter(entry -> !entry.rejected());
      SharedHadoop hadoop = engine.sharedHadoop();
      long memory = engine.taskMemory();
      solved.forEach(entry -> check(hadoop.get(), entry, memory));
      destination.requireFreeOrSame(ExportIndex.NAME, new ExportIndex(all));
      Map<String, String> resultSettings = new TreeMap<>(snapshot.record().settings());
      long count = summary.ok() + summary.degraded();
      long costPerPixel = drafts != null && drafts.count() == count ? 0 : settings.costPerPixel();
      int tasks = (int) Math.min(count, Math.max(solved.partitions(), 4 * engine.parallelism()));
      Splitter.of(engine)
          .respread(solved, entry -> FILE_COST + entry.pixels() * costPerPixel, tasks)
          .forEach(entry -> write(hadoop.get(), entry, resultSettings));
      destination.write(Map.of(ExportIndex.NAME, new ExportIndex(all)));
      return summary;
    }
  }

  private void refuseOutputInTables() {
    for (Path folder = output; folder != null; folder = folder.getParent()) {
      if (folder.equals(Table.SIGNALS.in(result)) || folder.equals(Table.QUALITY.in(result))) {
        throw new UsageException(
            PathNames.show(folder)
                + " must hold only the result's table. Choose another --output.");
      }
    }
  }

  private Partitioned<ExportEntry> choose(Partitioned<ExportEntry> all) {
    if (signals.isEmpty()) {
      return all;
    }
    Partitioned<ExportEntry> chosen = all.filter(entry -> signals.contains(entry.id()));
    List<String> found = chosen.map(ExportEntry::id).collect();
    for (String id : signals) {
      if (!found.contains(id)) {
        throw new PunctumException(
            "%s has no signal '%s'. Its first ids are: %s."
                .formatted(
                    PathNames.show(result),
                    id,
                    String.join(", ", all.map(entry -> Printable.line(entry.id())).take(5))));
      }
    }
    return chosen;
  }

  private Summary summarize(Configuration conf, Partitioned<ExportEntry> chosen) {
    Map<String, Long> counts = chosen.countBy(entry -> entry.verdict().status().label());
    long rejected = counts.getOrDefault(Status.REJECTED.label(), 0L);
    List<String> rejections =
        chosen
            .filter(ExportEntry::rejected)
            .map(entry -> Printable.line(entry.id() + ": " + entry.verdict().reason()))
            .take(rejected > 0 ? REJECTIONS_SHOWN : 0);
    List<ExportEntry> first = chosen.filter(entry -> !entry.rejected()).take(1);
    if (first.isEmpty()) {
      throw new PunctumException(
          "There is nothing to export, because no signal asked for was reconstructed."
              + rejections.stream().map(line -> "\n  " + line).collect(joining()));
    }
    return new Summary(
        counts.getOrDefault(Status.OK.label(), 0L),
        counts.getOrDefault(Status.DEGRADED.label(), 0L),
        rejected,
        List.copyOf(files(conf, first.get(0), "").keySet()),
        rejections);
  }

  private void check(Configuration conf, ExportEntry entry, long taskMemory) {
    settings.requireRoom(SignalPixels.stored(conf, entry), taskMemory);
    destination(conf).requireFree(files(conf, entry, "").keySet());
  }

  private void write(Configuration conf, ExportEntry entry, Map<String, String> resultSettings) {
    ExportEntry.Verdict verdict = entry.verdict();
    Map<String, Content> files =
        files(conf, entry, ExportSettings.note(verdict.status(), verdict.reason(), resultSettings));
    if (drafts != null) {
      files
          .keySet()
          .removeIf(
              name ->
                  WholeFile.moveInTask(conf, drafts.draftOf(entry, name), new Path(output, name)));
    }
    destination(conf).write(files);
  }

  private Map<String, Content> files(Configuration conf, ExportEntry entry, String note) {
    return settings.files(SignalPixels.stored(conf, entry), entry.name(), note);
  }

  private ExportFolder destination(Configuration conf) {
    return new ExportFolder(conf, output, overwrite);
  }
}
