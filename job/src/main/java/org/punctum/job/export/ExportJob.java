package org.punctum.job.export;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.solve.Status;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.text.Printable;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;

/**
 * Writes a result's signals as files, each signal in one task. Whatever can be foreseen to fail is
 * refused before the first file is written.
 *
 * @param signals the ids to export, or none for all
 */
public record ExportJob(
    Path result, Path output, ExportSettings settings, Set<String> signals, boolean overwrite)
    implements Serializable {
  private static final int REJECTIONS_SHOWN = 5;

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
    ExportFolder destination = destination(engine.hadoop());
    destination.requireOutsideTablesOf(result);
    destination.requireFolder();
    try (Progress ignored = engine.progress("Exporting")) {
      Partitioned<ExportEntry> all = ExportEntry.allOf(engine, snapshot);
      Partitioned<ExportEntry> chosen = ExportEntry.choose(all, signals, result);
      ExportWriter writer =
          new ExportWriter(output, settings, new TreeMap<>(snapshot.record().settings()), null);
      Summary summary = summarize(engine.hadoop(), chosen, writer);
      Partitioned<ExportEntry> solved = chosen.filter(entry -> !entry.rejected());
      SharedHadoop hadoop = engine.sharedHadoop();
      writer.requireRoom(engine, solved);
      solved.forEach(
          entry -> destination(hadoop.get()).requireFree(writer.names(hadoop.get(), entry)));
      destination.requireFreeOrSame(ExportIndex.NAME, new ExportIndex(all));
      writer.write(engine, solved, summary.ok() + summary.degraded(), name -> true);
      destination.write(Map.of(ExportIndex.NAME, new ExportIndex(all)));
      return summary;
    }
  }

  private Summary summarize(
      Configuration conf, Partitioned<ExportEntry> chosen, ExportWriter writer) {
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
        writer.names(conf, first.get(0)),
        rejections);
  }

  private ExportFolder destination(Configuration conf) {
    return new ExportFolder(conf, output, overwrite);
  }
}
