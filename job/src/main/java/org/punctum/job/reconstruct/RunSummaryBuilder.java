package org.punctum.job.reconstruct;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Version;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.Tally;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.catalog.SignalShapes;
import org.punctum.job.engine.Causes;
import org.punctum.job.plan.Written;
import org.punctum.job.source.Source;

/**
 * Collects what a run has committed so far, so that its {@link Summary} can be written however it
 * ends.
 */
final class RunSummaryBuilder {
  private final Request request;
  private final Instant started = Instant.now();
  private final long startNanos = System.nanoTime();
  private Written written = Written.NOTHING;
  private SignalShapes shapes = SignalShapes.NONE;
  private long replaced;
  private int batches;
  private Map<String, Long> totals = Map.of();
  private List<Tally.KeptSignal> kept = List.of();
  private Source.@Nullable Listing inputs;
  private @Nullable String warning;

  RunSummaryBuilder(Request request) {
    this.request = request;
  }

  void follow(Source.Listing listed) {
    inputs = listed;
  }

  void resultHolds(Tally tally) {
    totals = new TreeMap<>(tally.counts());
    kept = tally.kept();
  }

  void warn(String sentence) {
    warning = warning == null ? sentence : warning + " " + sentence;
  }

  void met(SignalShapes more) {
    shapes = shapes.plus(more);
  }

  void committed(Written batch, long replacedSignals) {
    written = written.plus(batch);
    replaced += replacedSignals;
    batches++;
  }

  /**
   * Writes the summary into the result, if there is one, and to the file that the user named. A
   * summary that cannot be written neither fails a run that has published nor hides a failure.
   */
  Summary write(Configuration hadoop, @Nullable ResultStore store, @Nullable Throwable failure) {
    Supplier<Summary> summary = () -> failure == null ? finished() : failed(failure);
    Path copy = request.summaryFile();
    if (store != null) {
      tryToWrite(() -> store.writeSummary(summary.get()));
    }
    if (copy != null) {
      tryToWrite(() -> ResultStore.writeSummary(hadoop, copy, summary.get()));
    }
    return summary.get();
  }

  private void tryToWrite(Runnable write) {
    try {
      write.run();
    } catch (PunctumException unwritten) {
      warn(unwritten.getMessage());
    }
  }

  private Summary finished() {
    return summary(batches == 0 ? Summary.Outcome.UNCHANGED : Summary.Outcome.PUBLISHED, warning);
  }

  private Summary failed(Throwable failure) {
    return summary(
        Summary.Outcome.FAILED,
        Causes.find(failure, PunctumException.class)
            .map(known -> Syntax.OPTIONS.spell(known.getMessage()))
            .orElseGet(() -> Causes.root(failure).toString()));
  }

  private Summary summary(Summary.Outcome outcome, @Nullable String error) {
    long held = totals.values().stream().mapToLong(Long::longValue).sum();
    List<Provenance.Skipped> skipped = inputs == null ? List.of() : inputs.skipped();
    return new Summary(
        Summary.FORMAT_VERSION,
        Version.current(),
        outcome,
        error,
        PathNames.show(request.source().path()),
        PathNames.show(request.output()),
        started.toString(),
        Duration.ofNanos(System.nanoTime() - startNanos).toMillis() / 1e3,
        written.ok(),
        written.degraded(),
        written.rejected(),
        Math.max(0, held - written.ok() - written.degraded() - written.rejected()),
        replaced,
        batches,
        written.pixels(),
        written.bytes(),
        shapes,
        totals,
        skipped.stream().map(f -> new Summary.SkippedFile(f.file().path(), f.reason())).toList(),
        kept,
        written.examples(),
        written.checks().unchecked(),
        written.checks().repaired(),
        written.checks().fitted(),
        written.checks().examples());
  }
}
