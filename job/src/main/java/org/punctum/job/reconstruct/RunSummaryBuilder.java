package org.punctum.job.reconstruct;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Version;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.engine.Causes;
import org.punctum.job.plan.Written;

/** What a run has committed so far, from which it can be summed up however it ends. */
final class RunSummaryBuilder {
  private final Request request;
  private final Instant started = Instant.now();
  private final long startNanos = System.nanoTime();
  private Written written = Written.NOTHING;
  private long replaced;
  private int batches;
  private Map<String, Long> totals = Map.of();
  private @Nullable Inputs inputs;
  private @Nullable String warning;

  RunSummaryBuilder(Request request) {
    this.request = request;
  }

  void follow(Inputs listed) {
    inputs = listed;
  }

  void resultHolds(Map<String, Long> signalsByStatus) {
    totals = new TreeMap<>(signalsByStatus);
  }

  void committed(Written batch, long replacedSignals) {
    written = written.plus(batch);
    replaced += replacedSignals;
    batches++;
  }

  void warn(String message) {
    warning = message;
  }

  Summary finished() {
    return summary(batches == 0 ? Summary.Outcome.UNCHANGED : Summary.Outcome.PUBLISHED, warning);
  }

  Summary failed(Throwable failure) {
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
        totals,
        skipped.stream().map(f -> new Summary.SkippedFile(f.file().path(), f.reason())).toList(),
        written.examples());
  }
}
