package org.punctum.job.experiment;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.punctum.datasets.text.Plural;
import org.punctum.job.picture.Charts;

/** The result of an experiment, as a CSV file, a plot and a table for the terminal. */
final class ExperimentResult implements FigureFolder.Contents {
  private static final String HEADER =
      "curve,snr_db,nmse_db,ci_low_db,ci_high_db,spread_db,signals,failures\n";

  private final String title;
  private final List<Integer> snrs;
  private final Map<String, List<Row>> curves = new LinkedHashMap<>();

  /** One point of a curve. Those of a bound have no signals. */
  private record Row(
      int snr, double nmse, double margin, double spread, long signals, long failures) {
    static Row of(int snr, ErrorSums errors) {
      return new Row(
          snr,
          errors.nmseDecibels(),
          errors.margin(),
          errors.spread(),
          errors.signals(),
          errors.failures());
    }

    Charts.Point point() {
      return new Charts.Point(snr, nmse, nmse - margin, nmse + margin);
    }

    String csv(String curve) {
      return String.format(
          Locale.ROOT,
          "%s,%d,%.3f,%.3f,%.3f,%.3f,%d,%d\n",
          curve,
          snr,
          nmse,
          nmse - margin,
          nmse + margin,
          spread,
          signals,
          failures);
    }
  }

  ExperimentResult(Experiment experiment, int signals, Map<String, List<ErrorSums>> simulated) {
    title = experiment.title() + ", " + Plural.of(signals, "signal");
    snrs = experiment.snrs();
    simulated.forEach(
        (name, errors) ->
            curves.put(
                name,
                IntStream.range(0, snrs.size())
                    .mapToObj(i -> Row.of(snrs.get(i), errors.get(i)))
                    .toList()));
    for (Bound bound : experiment.bounds()) {
      curves.put(
          bound.name(),
          snrs.stream().map(snr -> new Row(snr, bound.decibelsAt(snr), 0, 0, 0, 0)).toList());
    }
  }

  @Override
  public String csv() {
    StringBuilder csv = new StringBuilder(HEADER);
    curves.forEach((name, rows) -> rows.forEach(row -> csv.append(row.csv(name))));
    return csv.toString();
  }

  @Override
  public byte[] png() {
    List<Charts.Curve> lines = new ArrayList<>();
    curves.forEach(
        (name, rows) ->
            lines.add(
                new Charts.Curve(
                    name, rows.stream().map(Row::point).toList(), rows.get(0).signals() > 0)));
    return Charts.png(
        title,
        Charts.Axis.linear("SNR (dB)"),
        Charts.Axis.linear("NMSE (dB), with its 95 % confidence interval"),
        lines);
  }

  /** The errors in decibels, with a row for each curve and a column for each SNR. */
  @Override
  public String table() {
    StringBuilder table = new StringBuilder(title).append('\n');
    table.append(line("NMSE (dB) at SNR", snrs.stream().map(snr -> snr + " dB").toList()));
    curves.forEach(
        (name, rows) ->
            table.append(
                line(
                    name,
                    rows.stream()
                        .map(r -> String.format(Locale.ROOT, "%.2f", r.nmse()))
                        .toList())));
    long failures = curves.values().stream().flatMap(List::stream).mapToLong(Row::failures).sum();
    if (failures > 0) {
      table.append("  Solves that failed, and count with their errors: " + failures + "\n");
    }
    return table.toString();
  }

  private static String line(String name, List<String> cells) {
    return cells.stream()
        .map("%8s"::formatted)
        .collect(joining("", "  %-17s".formatted(name), "\n"));
  }
}
