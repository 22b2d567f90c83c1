package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.apache.hadoop.fs.Path;
import org.apache.spark.broadcast.Broadcast;
import org.punctum.datasets.detector.correction.CalibrationFrames;
import org.punctum.datasets.detector.correction.Corrections;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.TableOutput;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.ingest.IngestSummary.FrameCounts;
import org.punctum.job.ingest.IngestTask.Written;

/** Ingests detector files into an intensity table, or says how it would. */
public final class IngestJob {
  private final Engine engine;
  private final IngestPlan plan;
  private final TableOutput output;
  private final List<MappedStack> ingested = new ArrayList<>();
  private final List<StagedFile> files = new ArrayList<>();
  private long lostValues;

  private IngestJob(Engine engine, IngestPlan plan, TableOutput output) {
    this.engine = engine;
    this.plan = plan;
    this.output = output;
  }

  /** Spark is not started if there is nothing new. */
  public static IngestSummary run(
      Engine engine, IngestSettings settings, Path table, WriteMode mode) {
    try (TableOutput output = TableOutput.begin(engine.hadoop(), table, mode)) {
      output.requireSameSettings(IngestPlan.settingsToContinue(settings, output.base()));
      return new IngestJob(engine, IngestPlan.of(engine, settings, output.base()), output).run();
    }
  }

  /** Returns what {@link #run} would ingest. It reads only headers, and writes nothing. */
  public static String dryRun(Engine engine, IngestSettings settings, Path table, WriteMode mode) {
    Optional<RunRecord> base =
        TableOutput.preview(
                engine.hadoop(),
                table,
                mode,
                record -> IngestPlan.settingsToContinue(settings, Optional.of(record)))
            .map(Snapshot::record);
    return IngestPreview.of(IngestPlan.of(engine, settings, base));
  }

  /** Returns what {@link #run} would ingest into a new table. */
  public static String dryRun(Engine engine, IngestSettings settings) {
    return IngestPreview.of(IngestPlan.of(engine, settings, Optional.empty()));
  }

  private IngestSummary run() {
    List<MappedStack> pieces = plan.assignment().pieces;
    if (!pieces.isEmpty()) {
      List<List<MappedStack>> tasks = StackSplits.of(pieces, engine.parallelism());
      List<Done> done = new ArrayList<>();
      while (!tasks.isEmpty()) {
        done.addAll(runTasks(tasks));
        tasks = withdrawSpoiled(done);
      }
      done.forEach(this::accept);
      plan.requireFrames(ingested);
      output.commit(files, plan.removed(), plan.provenance(), true);
    }
    return new IngestSummary(
        FrameCounts.of(ingested), lostValues, plan.assignment().notes, plan.skipped());
  }

  private record Done(List<MappedStack> pieces, Written written) {}

  /** Takes back the tasks that met a corrupt file, and returns what is left of their work. */
  private List<List<MappedStack>> withdrawSpoiled(List<Done> done) {
    Map<String, String> corrupt = plan.inventory().corrupt;
    done.forEach(task -> corrupt.putAll(task.written().corruptFiles()));
    List<List<MappedStack>> again = new ArrayList<>();
    for (Iterator<Done> tasks = done.iterator(); tasks.hasNext(); ) {
      List<MappedStack> pieces = tasks.next().pieces();
      List<MappedStack> sound =
          pieces.stream().filter(piece -> !corrupt.containsKey(piece.stack().path())).toList();
      if (sound.size() < pieces.size()) {
        tasks.remove();
        again.add(sound);
      }
    }
    again.removeIf(List::isEmpty);
    return again;
  }

  private void accept(Done task) {
    ingested.addAll(task.pieces());
    files.addAll(task.written().files());
    lostValues += task.written().lostValues();
  }

  private List<Done> runTasks(List<List<MappedStack>> tasks) {
    SharedHadoop hadoop = engine.sharedHadoop();
    Staging staging = output.staging();
    Corrections corrections = plan.inventory().settings.corrections();
    boolean skipCorrupt = plan.inventory().settings.skipCorrupt();
    Broadcast<CalibrationFrames> shared = engine.context().broadcast(plan.inventory().calibration);
    try (Progress unused = engine.progress("Ingesting")) {
      List<Written> written =
          engine
              .context()
              .parallelize(tasks, tasks.size())
              .map(
                  task ->
                      new IngestTask(
                              hadoop.get(), staging, corrections, shared.value(), skipCorrupt)
                          .run(task))
              .collect();
      return IntStream.range(0, tasks.size())
          .mapToObj(task -> new Done(tasks.get(task), written.get(task)))
          .toList();
    } finally {
      shared.destroy();
    }
  }
}
