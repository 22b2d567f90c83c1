package org.punctum.job.reconstruct;

import java.util.Optional;
import java.util.StringJoiner;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.engine.Engine;
import org.punctum.job.ingest.IngestJob;
import org.punctum.job.plan.Plan;

/** Reconstructs a table into a result, or says how it would. */
public final class Reconstruction {
  private Reconstruction() {}

  /** Runs to the end or throws. Either way it leaves a summary wherever one can be written. */
  public static Summary run(Engine engine, Request request) {
    RunSummaryBuilder summary = new RunSummaryBuilder(request);
    try (ResultStore store = ResultStore.begin(engine.hadoop(), request.output(), request.mode())) {
      runLocked(engine, request, store, summary);
    } catch (Throwable failure) {
      tryToWrite(() -> copySummary(engine, request, summary.failed(failure)), summary);
      throw failure;
    }
    tryToWrite(() -> copySummary(engine, request, summary.finished()), summary);
    return summary.finished();
  }

  /** Returns what {@link #run} would ingest, or else its plan for the table, and writes nothing. */
  public static String dryRun(Engine engine, Request request) {
    Optional<Snapshot> result =
        ResultStore.preview(
            engine.hadoop(), request.output(), request.mode(), request.recordedSettings());
    if (request.source() instanceof Source.DetectorFiles files) {
      return request.mode() == WriteMode.INCREMENTAL
          ? IngestJob.dryRun(
              engine,
              files.settings(),
              ResultStore.ingestFolderOf(request.output()),
              request.mode())
          : IngestJob.dryRun(engine, files.settings());
    }
    Inputs inputs =
        Inputs.list(
            engine.hadoop(), request.source().path(), request, result.map(Snapshot::record));
    if (result.isPresent() && result.get().record().complete() && inputs.areAsRecorded()) {
      return "Nothing new: a run would change nothing.";
    }
    Catalog catalog =
        Catalog.scan(engine, inputs.readable(), request.settings().setup(), request.skipCorrupt());
    catalog.skippedFiles().forEach(inputs::skip);
    JavaRDD<PendingSignal> pending = PendingSignal.of(engine, catalog, inputs, result);
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    lines.add(
        Plan.of(
                engine,
                catalog,
                pending.map(PendingSignal::signal),
                request.settings(),
                request.planOptions())
            .describe());
    inputs.skipped().forEach(file -> lines.add("Would skip: " + file.reason()));
    return lines.toString();
  }

  private static void runLocked(
      Engine engine, Request request, ResultStore store, RunSummaryBuilder summary) {
    try {
      new Run(engine, request, store, summary).execute();
    } catch (Throwable failure) {
      tryToWrite(() -> store.writeSummary(summary.failed(failure)), summary);
      throw failure;
    }
    tryToWrite(() -> store.writeSummary(summary.finished()), summary);
  }

  private static void copySummary(Engine engine, Request request, Summary summary) {
    Path file = request.summaryFile();
    if (file != null) {
      ResultStore.writeSummary(engine.hadoop(), file, summary);
    }
  }

  /** A summary that cannot be written neither fails a run that has published nor hides a fault. */
  private static void tryToWrite(Runnable write, RunSummaryBuilder summary) {
    try {
      write.run();
    } catch (PunctumException unwritten) {
      summary.warn(unwritten.getMessage());
    }
  }
}
