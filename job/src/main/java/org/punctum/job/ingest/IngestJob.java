package org.punctum.job.ingest;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Staging;
import org.punctum.datasets.store.TableOutput;
import org.punctum.datasets.store.Tally;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Iterators;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.Shared;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;
import org.punctum.job.source.FrameIndex;

/** Ingests detector files into an intensity table, or says how it would. */
public final class IngestJob {
  /** Starting a frame costs about as much as this many values. */
  private static final long FRAME_COST = 1 << 11;

  private final Engine engine;
  private final IngestPlan plan;
  private final TableOutput output;

  private IngestJob(Engine engine, IngestPlan plan, TableOutput output) {
    this.engine = engine;
    this.plan = plan;
    this.output = output;
  }

  public static IngestSummary run(
      Engine engine, IngestSettings settings, Path table, WriteMode mode) {
    try (TableOutput output = TableOutput.begin(engine.hadoop(), table, mode)) {
      Optional<Provenance> base = output.provenance();
      output.requireSameSettings(IngestPlan.settingsToContinue(settings, base));
      return new IngestJob(
              engine,
              IngestPlan.of(engine, settings, IngestPlan.Purpose.INGEST, table, base),
              output)
          .run();
    }
  }

  /** Returns what {@link #run} would ingest. It reads only headers, and writes nothing. */
  public static String dryRun(Engine engine, IngestSettings settings, Path table, WriteMode mode) {
    Optional<Provenance> base =
        TableOutput.preview(
                engine.hadoop(),
                table,
                mode,
                last -> IngestPlan.settingsToContinue(settings, Optional.of(last)))
            .map(Snapshot::provenance);
    return IngestPreview.of(
        IngestPlan.of(engine, settings, IngestPlan.Purpose.PREVIEW_INGEST, table, base));
  }

  private IngestSummary run() {
    List<IngestTask.Output> done = new ArrayList<>();
    if (plan.hasChanges()) {
      if (!plan.stacks().isEmpty()) {
        copyFrames(done);
      }
      plan.requireFrames();
      // Files that were grouped again replace the whole table.
      List<StagedFile> removed =
          output
              .base()
              .filter(base -> plan.kept().isEmpty())
              .map(RunRecord::files)
              .orElse(List.of());
      output.commit(
          done.stream().flatMap(task -> task.files().stream()).toList(),
          removed,
          plan.provenance(true),
          Tally.NONE,
          true);
    }
    long lostValues = done.stream().mapToLong(IngestTask.Output::lostValues).sum();
    return new IngestSummary(
        IngestSummary.FrameCounts.of(plan.stacks()), lostValues, plan.notes(), plan.skipped());
  }

  private void copyFrames(List<IngestTask.Output> done) {
    DetectorIndex index = DetectorIndex.of(plan);
    Shared<DetectorIndex> shared = engine.share(index);
    Splitter splitter = Splitter.of(engine);
    List<Splitter.Extent> extents =
        index.groups().stream().map(group -> group.extent(cost(group, group.rows()))).toList();
    done.addAll(runTasks(shared, splitter.spreadRows(extents)));
    for (List<RowSpan> again = withdrawCorrupt(index, done);
        !again.isEmpty();
        again = withdrawCorrupt(index, done)) {
      done.addAll(
          runTasks(
              shared,
              splitter.spread(
                  again,
                  span -> cost(index.groups().get(span.group()), span.end() - span.first()))));
    }
  }

  /**
   * Drops the output of every task that read from a corrupt file, and returns their other frames.
   */
  private List<RowSpan> withdrawCorrupt(DetectorIndex index, List<IngestTask.Output> done) {
    Map<String, String> corrupt = plan.input().corrupt;
    done.forEach(task -> corrupt.putAll(task.corruptFiles()));
    List<RowSpan> again = new ArrayList<>();
    for (Iterator<IngestTask.Output> tasks = done.iterator(); tasks.hasNext(); ) {
      List<RowSpan> spans = tasks.next().spans();
      List<RowSpan> sound =
          spans.stream()
              .filter(span -> !corrupt.containsKey(index.files().get(span.group()).path()))
              .toList();
      if (sound.size() < spans.size()) {
        tasks.remove();
        again.addAll(sound);
      }
    }
    return again;
  }

  private List<IngestTask.Output> runTasks(
      Shared<DetectorIndex> index, Partitioned<RowSpan> spans) {
    SharedHadoop hadoop = engine.sharedHadoop();
    Staging staging = output.staging();
    boolean skipCorrupt = plan.input().settings.skipCorrupt();
    try (Progress unused = engine.progress("Ingesting")) {
      return spans
          .mapPartitions(
              task ->
                  List.of(
                          new IngestTask(hadoop.get(), index.get(), staging, skipCorrupt)
                              .run(Iterators.toList(task)))
                      .iterator())
          .collect();
    }
  }

  private static long cost(FrameIndex.RowGroup stack, long frames) {
    return stack.valuesIn(frames) + frames * FRAME_COST;
  }
}
