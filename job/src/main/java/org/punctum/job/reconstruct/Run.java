package org.punctum.job.reconstruct;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.fs.Path;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.engine.Causes;
import org.punctum.job.engine.Engine;
import org.punctum.job.ingest.IngestJob;
import org.punctum.job.ingest.IngestSummary;
import org.punctum.job.plan.Plan;
import org.punctum.job.plan.Written;

/** Brings a locked result up to date with its table, batch by batch. */
final class Run {
  /** 8 GB of floats: minutes of work for a core, beside which a commit costs little. */
  private static final long BATCH_VALUES_A_CORE = 1L << 31;

  private final Engine engine;
  private final Request request;
  private final ResultStore store;
  private final RunSummaryBuilder summary;
  private List<Provenance.Input> origins = List.of();
  private List<Provenance.Skipped> skippedOrigins = List.of();

  Run(Engine engine, Request request, ResultStore store, RunSummaryBuilder summary) {
    this.engine = engine;
    this.request = request;
    this.store = store;
    this.summary = summary;
  }

  void execute() {
    store.base().ifPresent(record -> summary.resultHolds(record.counts()));
    store.requireSameSettings(request.recordedSettings());
    Inputs inputs = Inputs.list(engine.hadoop(), table(), request, store.base());
    inputs.addSkipped(skippedOrigins);
    summary.follow(inputs);
    if (store.base().map(RunRecord::complete).orElse(false) && inputs.areAsRecorded()) {
      // Fails if a file of the result has gone, which "nothing new" must not hide.
      snapshot().ifPresent(Run::requireAllFiles);
      return;
    }
    while (!attempt(inputs)) {
      if (inputs.readable().isEmpty()) {
        throw new PunctumException("No rows can be read. " + inputs.skipped().get(0).reason());
      }
    }
  }

  /** Returns false if a page proved corrupt and its file is now left out. */
  private boolean attempt(Inputs inputs) {
    try {
      reconstruct(inputs);
      return true;
    } catch (Exception failure) { // Spark throws its checked SparkException undeclared.
      Optional<UnreadableFile> fault = Causes.find(failure, UnreadableFile.class);
      if (request.skipCorrupt() && fault.isPresent() && inputs.skip(fault.get())) {
        return false;
      }
      throw failure;
    }
  }

  private void reconstruct(Inputs inputs) {
    Catalog catalog =
        Catalog.scan(engine, inputs.readable(), request.settings().setup(), request.skipCorrupt());
    catalog.skippedFiles().forEach(inputs::skip);
    Batch.Place done = Batch.Place.BEFORE_ALL;
    Batch batch;
    do {
      // Chosen afresh each time, since a commit may delete the files that the last choice read.
      Optional<Snapshot> result = snapshot();
      JavaRDD<PendingSignal> pending = PendingSignal.of(engine, catalog, inputs, result);
      batch =
          request.mode() == WriteMode.INCREMENTAL
              ? Batch.next(pending, done, limit())
              : Batch.ofAll(pending);
      commit(catalog, inputs, result, batch);
      done = batch.end();
    } while (!batch.last());
  }

  private void commit(Catalog catalog, Inputs inputs, Optional<Snapshot> result, Batch batch) {
    Written written = Written.NOTHING;
    ResultUpdate files = new ResultUpdate(List.of(), List.of());
    if (!batch.empty()) {
      written =
          Plan.of(engine, catalog, batch.signals(), request.settings(), request.planOptions())
              .execute(store.staging());
      files =
          result.isEmpty()
              ? new ResultUpdate(written.files(), List.of())
              : ResultUpdate.prepare(engine, result.get(), store.staging(), batch, written.files());
    }
    Map<String, Long> replaced = batch.replacedByStatus();
    Map<String, Long> counts = new HashMap<>(store.base().map(RunRecord::counts).orElse(Map.of()));
    counts.merge(Status.OK.label(), written.ok(), Long::sum);
    counts.merge(Status.DEGRADED.label(), written.degraded(), Long::sum);
    counts.merge(Status.REJECTED.label(), written.rejected(), Long::sum);
    replaced.forEach((status, count) -> counts.merge(status, -count, Long::sum));
    Provenance provenance =
        new Provenance(
            request.recordedSettings(),
            inputs.takenIn(batch.last()),
            inputs.skipped(),
            origins,
            counts);
    store.commit(files.added(), files.removed(), provenance, batch.last());
    summary.resultHolds(counts);
    if (!batch.empty()) {
      summary.committed(written, replaced.values().stream().mapToLong(Long::longValue).sum());
    }
  }

  /** Returns the intensity table, having ingested it if need be. */
  private Path table() {
    if (request.source() instanceof Source.DetectorFiles detector) {
      Path table = store.ingestFolder();
      IngestSummary ingested =
          IngestJob.run(engine, detector.settings(), table, WriteMode.INCREMENTAL);
      detector.onIngested().accept(ingested);
      skippedOrigins = ingested.skipped();
      origins = Snapshot.find(engine.hadoop(), table).orElseThrow().record().inputs();
      return table;
    }
    return request.source().path();
  }

  private Optional<Snapshot> snapshot() {
    return store.base().map(record -> Snapshot.ofResult(engine.hadoop(), store.path()));
  }

  private Batch.Limit limit() {
    return request.batchSignals() > 0
        ? new Batch.Limit(request.batchSignals(), true)
        : new Batch.Limit(BATCH_VALUES_A_CORE * engine.parallelism(), false);
  }

  private static void requireAllFiles(Snapshot result) {
    result.files(Table.SIGNALS);
    result.files(Table.QUALITY);
  }
}
