package org.punctum.job.reconstruct;

import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.UnreadableFile;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.Tally;
import org.punctum.datasets.store.WriteMode;
import org.punctum.datasets.text.Plural;
import org.punctum.job.catalog.Catalog;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Causes;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.engine.Splitter;
import org.punctum.job.export.ExportDrafts;
import org.punctum.job.export.ExportSettings;
import org.punctum.job.plan.Plan;
import org.punctum.job.plan.Written;
import org.punctum.job.report.StaleReport;
import org.punctum.job.source.Source;

/** One run: it locks a result, and brings it up to date with its source, batch by batch. */
public final class Reconstruction {
  /** 8 GB of floats. That is long work for a core, beside which a commit costs little. */
  private static final long BATCH_VALUES_A_CORE = 1L << 31;

  private final Engine engine;
  private final Request request;
  private final ResultStore store;
  private final RunSummaryBuilder summary;
  private @Nullable ExportDrafts drafts;

  /** What a caller does with a published result, while the run still holds its lock. */
  public interface FollowUp {
    /** The drafts are present if the request asked for an export, and anything was read. */
    void accept(Summary summary, @Nullable ExportDrafts drafts);
  }

  private Reconstruction(
      Engine engine, Request request, ResultStore store, RunSummaryBuilder summary) {
    this.engine = engine;
    this.request = request;
    this.store = store;
    this.summary = summary;
  }

  /** Runs to the end or throws. Either way it leaves a summary wherever one can be written. */
  public static Summary run(Engine engine, Request request, FollowUp followUp) {
    RunSummaryBuilder summary = new RunSummaryBuilder(request);
    ResultStore store;
    try {
      store = ResultStore.begin(engine.hadoop(), request.output(), request.mode());
    } catch (Throwable failure) {
      summary.write(engine.hadoop(), null, failure);
      throw failure;
    }
    try (store) {
      Reconstruction run = new Reconstruction(engine, request, store, summary);
      try {
        run.update();
        Summary finished = summary.write(engine.hadoop(), store, null);
        followUp.accept(finished, run.drafts);
        return finished;
      } catch (Throwable failure) {
        summary.write(engine.hadoop(), store, failure);
        throw failure;
      }
    }
  }

  public static Summary run(Engine engine, Request request) {
    return run(engine, request, (summary, drafts) -> {});
  }

  private void update() {
    store.salvageNote().ifPresent(summary::warn);
    store.base().ifPresent(record -> summary.resultHolds(record.tally()));
    store.requireSameSettings(request.settingsToContinue(store.provenance()));
    Source.Listing input = request.source().list(engine, request.target(store.provenance()));
    summary.follow(input);
    if (store.base().map(RunRecord::complete).orElse(false) && !input.hasChanges()) {
      // Fails if a file of the result has gone, which "nothing new" must not hide.
      snapshot().ifPresent(Reconstruction::requireAllFiles);
      return;
    }
    List<UnreadableFile> corrupt;
    do {
      corrupt = attempt(input);
      // Several tasks may have met the same file.
      if (!corrupt.isEmpty() && corrupt.stream().filter(input::skip).toList().isEmpty()) {
        throw corrupt.get(0);
      }
    } while (!corrupt.isEmpty());
  }

  /**
   * Commits batches until all are done, or until one meets corrupt files that may be skipped.
   * Returns those.
   */
  private List<UnreadableFile> attempt(Source.Listing input) {
    try {
      Increment increment = Increment.scan(engine, input, snapshot(), request.settings().setup());
      drafts = newDrafts(input);
      Batch.Place done = Batch.Place.BEFORE_ALL;
      for (boolean finished = false; !finished; ) {
        // Chosen afresh each time, since a commit may delete the files that the last choice read.
        Optional<Snapshot> result = snapshot();
        Increment.Work work = increment.work(result);
        Batch batch =
            request.mode() == WriteMode.INCREMENTAL
                ? Batch.next(work.pending(), done, limit())
                : Batch.ofAll(work.pending());
        Written written = batch.empty() ? Written.NOTHING : solve(increment.catalog(), batch);
        if (!written.corruptFiles().isEmpty()) {
          return written.corruptFiles();
        }
        if (!wouldLoseResults(increment, batch, written)) {
          commit(input, result, batch, written, work.remarks());
          done = batch.end();
          finished = batch.last();
        }
      }
      return List.of();
    } catch (Exception failure) { // Spark throws its checked SparkException undeclared.
      Optional<UnreadableFile> fault =
          Causes.find(failure, UnreadableFile.class).filter(UnreadableFile::isCorrupt);
      if (request.skipCorrupt() && fault.isPresent()) {
        return List.of(fault.get());
      }
      throw failure;
    }
  }

  private Written solve(Catalog catalog, Batch batch) {
    Plan plan =
        Plan.of(engine, catalog, batch.signals(), request.settings(), request.planOptions());
    summary.met(plan.shapes());
    return plan.execute(new Plan.Target(store.staging(), request.skipCorrupt(), drafts));
  }

  private boolean wouldLoseResults(Increment increment, Batch batch, Written written) {
    if (!batch.replaces() || written.rejected() == 0) {
      return false;
    }
    List<StagedFile> quality =
        written.files().stream().filter(file -> file.table() == Table.QUALITY).toList();
    return increment.keepRejected(
        batch, store.staging().tableFiles(engine.hadoop(), quality), written.rejected());
  }

  private void commit(
      Source.Listing input,
      Optional<Snapshot> result,
      Batch batch,
      Written written,
      Increment.Remarks remarks) {
    Map<String, Status> withdrawn = remarks.withdrawn();
    boolean changesSignals = !batch.empty() || !withdrawn.isEmpty();
    ResultUpdate files =
        result.isPresent() && changesSignals
            ? ResultUpdate.prepare(
                engine, result.get(), store.staging(), written.files(), dropped(batch, withdrawn))
            : new ResultUpdate(written.files(), List.of());
    Map<String, Long> replaced = batch.replacedByStatus();
    Tally before = store.base().map(RunRecord::tally).orElse(Tally.NONE);
    Map<String, Long> counts = new HashMap<>(before.counts());
    counts.merge(Status.OK.label(), written.ok(), Long::sum);
    counts.merge(Status.DEGRADED.label(), written.degraded(), Long::sum);
    counts.merge(Status.REJECTED.label(), written.rejected(), Long::sum);
    replaced.forEach((status, count) -> counts.merge(status, -count, Long::sum));
    withdrawn.values().forEach(status -> counts.merge(status.label(), -1L, Long::sum));
    Tally tally = new Tally(counts, remarks.appliedTo(before.kept()));
    Provenance source = input.provenance(batch.last());
    if (changesSignals) {
      // Before the commit, since a run may die at any moment after it.
      StaleReport.mark(engine.hadoop(), store.path());
    }
    store.commit(
        files.added(),
        files.removed(),
        source.withSettings(request.settingsWith(source.settings())),
        tally,
        batch.last());
    summary.resultHolds(tally);
    if (!withdrawn.isEmpty()) {
      summary.warn(
          "Removed %s, such as %s, whose frames belong to other signals now."
              .formatted(
                  Plural.of(withdrawn.size(), "signal"), Collections.min(withdrawn.keySet())));
    }
    if (!batch.empty()) {
      summary.committed(written, replaced.values().stream().mapToLong(Long::longValue).sum());
    }
    drafts = drafts == null ? null : drafts.counting(written.exported());
  }

  /** Returns the ids whose rows a commit takes out of the result, if it takes any. */
  private Optional<Partitioned<String>> dropped(Batch batch, Map<String, Status> withdrawn) {
    Partitioned<String> redone = batch.signals().map(SignalEntry::id);
    if (withdrawn.isEmpty()) {
      return Optional.of(redone).filter(ids -> batch.replaces());
    }
    return Optional.of(
        redone.union(Splitter.of(engine).spread(List.copyOf(withdrawn.keySet()), id -> 1)));
  }

  /**
   * Each attempt has a folder of its own, so that no draft of an abandoned one is ever published.
   */
  private @Nullable ExportDrafts newDrafts(Source.Listing input) {
    ExportSettings export = request.export();
    return export == null
        ? null
        : new ExportDrafts(
            export,
            store.newScratchFolder(),
            request.settingsWith(input.settings()),
            engine.taskMemory(),
            0);
  }

  /** Returns what {@link #run} would do, and writes nothing. */
  public static String dryRun(Engine engine, Request request) {
    Optional<Snapshot> result =
        ResultStore.preview(
            engine.hadoop(),
            request.output(),
            request.mode(),
            base -> request.settingsToContinue(Optional.of(base)));
    Source.Target target = request.target(result.map(Snapshot::provenance));
    return request
        .source()
        .preview(engine, target)
        .orElseGet(
            () -> describePlan(engine, request, result, request.source().list(engine, target)));
  }

  private static String describePlan(
      Engine engine, Request request, Optional<Snapshot> result, Source.Listing input) {
    Increment increment = Increment.scan(engine, input, result, request.settings().setup());
    Partitioned<SignalEntry> pending = increment.work(result).pending().map(PendingSignal::signal);
    StringJoiner lines = new StringJoiner(System.lineSeparator());
    if (result.isPresent() && pending.take(1).isEmpty()) {
      lines.add("Nothing new: a run would solve nothing.");
    } else {
      Plan plan =
          Plan.of(engine, increment.catalog(), pending, request.settings(), request.planOptions());
      lines.add(plan.describe());
      plan.shapes().describe().forEach(lines::add);
    }
    input.skipped().forEach(file -> lines.add("Would skip: " + file.reason()));
    return lines.toString();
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
