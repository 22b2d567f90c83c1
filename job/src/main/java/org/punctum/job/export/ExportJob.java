package org.punctum.job.export;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.Status;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.WholeFile.Content;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;

/**
 * Writes a result's signals as files, each signal in one task. Whatever can be foreseen to fail is
 * refused before the first file is written.
 *
 * @param signals the ids to export, or none for all
 */
public record ExportJob(
    Path result,
    Path output,
    Set<ExportFormat> formats,
    boolean unwrap,
    Set<String> signals,
    boolean overwrite)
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

  public Summary run(Engine engine) throws IOException {
    Snapshot snapshot = Snapshot.ofResult(engine.hadoop(), result);
    refuseOutputInTables();
    ExportFolder destination = destination(engine.hadoop());
    destination.requireFolder();
    try (Progress ignored = engine.progress("Exporting")) {
      JavaRDD<ExportEntry> all = ExportEntry.allOf(engine, snapshot);
      JavaRDD<ExportEntry> chosen = choose(all);
      Summary summary = summarize(engine.hadoop(), chosen);
      JavaRDD<ExportEntry> solved = chosen.filter(entry -> !entry.rejected());
      SharedHadoop hadoop = engine.sharedHadoop();
      long memory = engine.taskMemory() * 2 / 3; // Large arrays live in the old generation.
      solved.foreach(entry -> check(hadoop.get(), entry, memory));
      destination.requireFreeOrSame(ExportIndex.NAME, new ExportIndex(all));

      String settings = describe(snapshot);
      solved.foreach(entry -> write(hadoop.get(), entry, settings));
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

  private JavaRDD<ExportEntry> choose(JavaRDD<ExportEntry> all) {
    if (signals.isEmpty()) {
      return all;
    }
    JavaRDD<ExportEntry> chosen = all.filter(entry -> signals.contains(entry.id()));
    List<String> found = chosen.map(ExportEntry::id).collect();
    for (String id : signals) {
      if (!found.contains(id)) {
        throw new PunctumException(
            "%s has no signal '%s'. Its first ids are: %s."
                .formatted(
                    PathNames.show(result),
                    id,
                    String.join(", ", all.map(ExportEntry::id).take(5))));
      }
    }
    return chosen;
  }

  private Summary summarize(Configuration conf, JavaRDD<ExportEntry> chosen) {
    Map<String, Long> counts = chosen.map(entry -> entry.verdict().status().label()).countByValue();
    long rejected = counts.getOrDefault(Status.REJECTED.label(), 0L);
    List<String> rejections =
        chosen
            .filter(ExportEntry::rejected)
            .map(entry -> entry.id() + ": " + entry.verdict().reason())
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

  private void check(Configuration conf, ExportEntry entry, long memory) throws IOException {
    if (unwrap) {
      new StoredSignal(conf, entry).requireRoomToUnwrap(memory);
    }
    destination(conf).requireFree(files(conf, entry, "").keySet());
  }

  private void write(Configuration conf, ExportEntry entry, String settings) {
    ExportEntry.Verdict verdict = entry.verdict();
    String note =
        "status=%s\nreason=%s\n%s".formatted(verdict.status().label(), verdict.reason(), settings);
    destination(conf).write(files(conf, entry, note));
  }

  private Map<String, Content> files(Configuration conf, ExportEntry entry, String note) {
    ExportImage field = new StoredSignal(conf, entry).field(note, unwrap);
    Map<String, Content> files = new LinkedHashMap<>();
    formats.forEach(format -> files.putAll(format.files(entry.name(), field)));
    return files;
  }

  private ExportFolder destination(Configuration conf) {
    return new ExportFolder(conf, output, overwrite);
  }

  private static String describe(Snapshot snapshot) {
    return new TreeMap<>(snapshot.record().settings())
        .entrySet().stream().map(Object::toString).collect(joining("\n"));
  }
}
