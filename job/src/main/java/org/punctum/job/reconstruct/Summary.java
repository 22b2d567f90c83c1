package org.punctum.job.reconstruct;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Status;
import org.punctum.datasets.store.Tally;
import org.punctum.datasets.text.Plural;
import org.punctum.datasets.text.Printable;
import org.punctum.job.catalog.SignalShapes;
import org.punctum.job.plan.CheckTally;
import org.punctum.job.plan.Written;

/**
 * How a run went. Stored as JSON under these names, which schedulers depend on.
 *
 * @param error why the run failed or, if it did not, a warning
 * @param ok like {@code degraded} and {@code rejected}, counts what this run committed
 * @param unchanged the result's signals that this run left as they were
 * @param replaced those of this run's signals that the result held before
 * @param bytes of intensities solved
 * @param totals the whole result's signals by status
 * @param keptSignals results that stay, though they could not follow a change of their input
 * @param examples a few of this run's signals that are not ok
 * @param unchecked the number of this run's signals that lack each check
 * @param repaired the number of them with pixels that were solved without a lost value
 * @param fitted the number of them whose steps were estimated or fitted
 */
public record Summary(
    int formatVersion,
    String productVersion,
    Outcome outcome,
    @Nullable String error,
    String input,
    String output,
    String started,
    double seconds,
    long ok,
    long degraded,
    long rejected,
    long unchanged,
    long replaced,
    int batches,
    long pixels,
    long bytes,
    SignalShapes shapes,
    Map<String, Long> totals,
    List<SkippedFile> skippedFiles,
    List<Tally.KeptSignal> keptSignals,
    List<Written.Example> examples,
    Map<String, Long> unchecked,
    long repaired,
    long fitted,
    List<CheckTally.Fitted> fittedExamples) {
  static final int FORMAT_VERSION = 1;

  private static final int MOST_FILES_SHOWN = 20;

  /** What became of the run. One that failed may have committed some batches first. */
  public enum Outcome {
    PUBLISHED,
    UNCHANGED,
    FAILED
  }

  /** An input that was left out as corrupt. The reason names it too. */
  public record SkippedFile(String path, String reason) {}

  /** Returns the lines that close a run on the terminal. */
  public String describe() {
    List<String> lines = new ArrayList<>();
    if (outcome == Outcome.UNCHANGED) {
      lines.add(format("Nothing new: %s unchanged.", Plural.of(unchanged, "signal")));
    } else {
      lines.add(counts());
      examples.forEach(
          one ->
              lines.add(format("  %s %s: %s", one.status().label(), one.signalId(), one.reason())));
      if (degraded + rejected > examples.size()) {
        lines.add(
            format("  and %,d more in the quality table", degraded + rejected - examples.size()));
      }
      unchecked.forEach(
          (check, signals) ->
              lines.add(format("Not checked in %s: %s.", Plural.of(signals, "signal"), check)));
      if (repaired > 0) {
        lines.add(
            format(
                "In %s, pixels were solved without values that were saturated, masked or missing.",
                Plural.of(repaired, "signal")));
      }
      lines.addAll(fittedFigures());
      lines.addAll(shapes.describe());
      lines.add(speed());
    }
    long earlier = totals.getOrDefault(Status.REJECTED.label(), 0L) - rejected;
    if (earlier > 0) {
      lines.add(format("Still rejected from earlier runs: %s.", Plural.of(earlier, "signal")));
    }
    lines.addAll(kept());
    lines.addAll(skipped());
    if (error != null) {
      lines.add("Warning: " + error);
    }
    lines.add("Result: " + output);
    return String.join(System.lineSeparator(), lines.stream().map(Printable::line).toList());
  }

  private String counts() {
    return format(
            "%s: %,d ok, %,d degraded, %,d rejected",
            Plural.of(ok + degraded + rejected, "signal"), ok, degraded, rejected)
        + (replaced > 0 ? format("; %,d of them redone", replaced) : "")
        + (unchanged > 0 ? format("; %,d more unchanged", unchanged) : "")
        + ".";
  }

  private List<String> fittedFigures() {
    List<String> lines = new ArrayList<>();
    for (CheckTally.Fitted signal : fittedExamples) {
      lines.add(format("Fitted to %s:", signal.signalId()));
      signal.figures().forEach((name, figure) -> lines.add(format("  %-11s%s", name, figure)));
    }
    if (fitted > fittedExamples.size()) {
      lines.add(
          format("The quality table has the figures of %,d more.", fitted - fittedExamples.size()));
    }
    return lines;
  }

  private String speed() {
    double time = Math.max(seconds, 1e-3);
    return format(
        "Time: %.1f s%s (%s signals/s, %s pixels/s, %s bytes/s of intensities).",
        seconds,
        batches > 1 ? " in " + batches + " batches" : "",
        rate((ok + degraded + rejected) / time),
        rate(pixels / time),
        rate(bytes / time));
  }

  private List<String> kept() {
    List<String> lines = new ArrayList<>();
    if (!keptSignals.isEmpty()) {
      lines.add(format("Kept the earlier result of %s:", Plural.of(keptSignals.size(), "signal")));
    }
    keptSignals.stream()
        .limit(MOST_FILES_SHOWN)
        .forEach(one -> lines.add(format("  %s: %s", one.signalId(), one.reason())));
    if (keptSignals.size() > MOST_FILES_SHOWN) {
      lines.add(format("  and %,d more in _summary.json", keptSignals.size() - MOST_FILES_SHOWN));
    }
    return lines;
  }

  private List<String> skipped() {
    List<String> lines = new ArrayList<>();
    if (!skippedFiles.isEmpty()) {
      lines.add(format("Skipped %s:", Plural.of(skippedFiles.size(), "corrupt file")));
    }
    skippedFiles.stream().limit(MOST_FILES_SHOWN).forEach(file -> lines.add("  " + file.reason()));
    if (skippedFiles.size() > MOST_FILES_SHOWN) {
      lines.add(format("  and %,d more in _summary.json", skippedFiles.size() - MOST_FILES_SHOWN));
    }
    return lines;
  }

  private static String rate(double perSecond) {
    if (perSecond >= 1e6) {
      return format("%,.1f M", perSecond / 1e6);
    }
    return perSecond >= 10 ? format("%,.0f", perSecond) : format("%.2f", perSecond);
  }

  @SuppressWarnings("AnnotateFormatMethod")
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
