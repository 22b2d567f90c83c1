package org.punctum.job.measure;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.punctum.core.solve.Status;
import org.punctum.datasets.text.Plural;
import org.punctum.datasets.text.Printable;
import org.punctum.job.export.ExportEntry;
import org.punctum.job.picture.Scale;

/** What the command says about a finished measurement. */
record MeasureSummary(MeasureSettings settings, Series series, Optional<Repeats> repeats) {
  static final int REMARKS_SHOWN = 5;

  /** Gives one signal's figures with their uncertainty, or several signals' mean and scatter. */
  List<String> figures() {
    List<String> lines = new ArrayList<>();
    String surface = settings.surface().label;
    Map<String, String> figures;
    if (series.measured() == 1 && !series.shown.isEmpty()) {
      lines.add(surface + ", ± one standard deviation from the pixels' noise:");
      figures = series.describe(series.shown.get(0));
    } else {
      figures = series.describeAll();
      if (!figures.isEmpty()) {
        lines.add(surface + ", as the mean ± the scatter over the signals:");
      }
    }
    figures.forEach((name, value) -> lines.add("  %-32s %s".formatted(name, value)));
    repeats.ifPresent(
        average ->
            lines.add(
                average.ofMeanMap().entrySet().stream()
                    .map(figure -> figure.getKey() + " " + Scale.label(figure.getValue()))
                    .collect(joining(", ", "The average has ", "."))));
    return lines;
  }

  /** Says what the stored results lack, going by the first signal. */
  static List<String> assumptions(Pairing first) {
    List<String> notes = new ArrayList<>();
    ExportEntry other = first.reference();
    if (other != null && first.signal().hasMean() != other.hasMean()) {
      notes.add(
          "Note: the transmission and the dark field need both results to be reconstructed with --mean.");
    }
    if (!first.signal().hasVariance() || (other != null && !other.hasVariance())) {
      notes.add(
          "Note: the uncertainties take all pixels to be equally noisy. Reconstruct with --variance for each pixel's own noise.");
    }
    return notes;
  }

  static String cramped(long tasks) {
    return "Note: memory allowed only %s at a time. Raise PUNCTUM_MEMORY (on a cluster, spark.executor.memory)."
        .formatted(Plural.of(tasks, "signal"));
  }

  /** Says what is doubted or left out. */
  List<String> remarks() {
    List<String> notes = new ArrayList<>();
    if (settings.average() && repeats.isEmpty()) {
      notes.add(
          "There is no average: it needs two overlapping maps whose unwrapping is not in doubt.");
    }
    if (!series.remarks.isEmpty()) {
      notes.add(
          "%s degraded and %s rejected; %s says why."
              .formatted(
                  Plural.of(series.count(Status.DEGRADED), "signal"),
                  series.count(Status.REJECTED),
                  FigureTable.CSV));
      series.remarks.stream()
          .limit(REMARKS_SHOWN)
          .forEach(row -> notes.add("  " + Printable.line(row.id() + ": " + row.reason())));
    }
    return notes;
  }
}
