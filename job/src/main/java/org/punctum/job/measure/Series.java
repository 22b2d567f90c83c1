package org.punctum.job.measure;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.punctum.core.solve.Status;
import org.punctum.job.picture.Scale;
import org.punctum.job.report.Html;

/** What is kept of all the rows of figures, in memory that does not grow with their number. */
final class Series {
  private static final int MOST_REMARKS = 100;

  final List<FigureColumn> columns;
  final List<Trend> trends;

  /** The rows that have a picture. */
  final List<FigureRow> shown = new ArrayList<>();

  /** The first rows that are not ok. */
  final List<FigureRow> remarks = new ArrayList<>();

  private final Map<Status, Long> counts = new EnumMap<>(Status.class);
  private long signals;
  private String firstId = "";
  private String lastId = "";

  Series(List<FigureColumn> columns, long expected) {
    this.columns = columns;
    trends = columns.stream().map(column -> new Trend(expected)).toList();
  }

  void add(FigureRow row) {
    for (int i = 0; i < trends.size(); i++) {
      trends.get(i).add(signals, row.values()[i], row.sigmas()[i], row.unwrappingInDoubt());
    }
    if (row.picture().length > 0) {
      shown.add(row);
    }
    if (row.status() != Status.OK && remarks.size() < MOST_REMARKS) {
      remarks.add(row);
    }
    counts.merge(row.status(), 1L, Long::sum);
    firstId = signals++ == 0 ? row.id() : firstId;
    lastId = row.id();
  }

  long signals() {
    return signals;
  }

  long count(Status status) {
    return counts.getOrDefault(status, 0L);
  }

  long measured() {
    return signals - count(Status.REJECTED);
  }

  List<Html> plots() {
    return IntStream.range(0, trends.size())
        .mapToObj(i -> trends.get(i).render(columns.get(i).name(), firstId, lastId))
        .toList();
  }

  /** Returns a row's known figures by name, each with its uncertainty. */
  Map<String, String> describe(FigureRow row) {
    return describe(row.values(), row.sigmas());
  }

  /** Returns each known figure's mean and scatter, by name. */
  Map<String, String> describeAll() {
    return describe(
        trends.stream().mapToDouble(Trend::mean).toArray(),
        trends.stream().mapToDouble(Trend::scatter).toArray());
  }

  private Map<String, String> describe(double[] values, double[] sigmas) {
    Map<String, String> figures = new LinkedHashMap<>();
    for (int i = 0; i < columns.size(); i++) {
      if (!Double.isNaN(values[i])) {
        figures.put(columns.get(i).name(), withUncertainty(values[i], sigmas[i]));
      }
    }
    return figures;
  }

  private static String withUncertainty(double value, double sigma) {
    return !(sigma > 0)
        ? Trend.label(value, Math.min(10, Math.abs(value) / 100))
        : Trend.label(value, sigma) + " ± " + Scale.label(sigma);
  }
}
