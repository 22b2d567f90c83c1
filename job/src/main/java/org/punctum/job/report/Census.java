package org.punctum.job.report;

import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.punctum.core.solve.Status;

/** What the report keeps of a quality table. Its size does not depend on the table's. */
final class Census {
  static final int ROWS = 1000;
  static final int WORST_PREVIEWS = 9;
  static final int BEST_PREVIEWS = 3;

  private final Map<Status, Long> counts = new EnumMap<>(Status.class);
  private final Leaders worst = new Leaders(ROWS, Row.WORST_FIRST);
  private final Leaders worstSolved = new Leaders(WORST_PREVIEWS, Row.WORST_FIRST);
  private final Leaders best = new Leaders(BEST_PREVIEWS, Row.WORST_FIRST.reversed());
  private final Histogram noise = new Histogram();
  private final Histogram error = new Histogram();

  void add(Row row) {
    counts.merge(row.status(), 1L, Long::sum);
    worst.offer(row);
    if (row.status() != Status.REJECTED) {
      worstSolved.offer(row);
      best.offer(row);
      noise.add(row.noiseLevel());
      error.add(row.predictedNmse());
    }
  }

  long count(Status status) {
    return counts.getOrDefault(status, 0L);
  }

  long solved() {
    return count(Status.OK) + count(Status.DEGRADED);
  }

  long total() {
    return solved() + count(Status.REJECTED);
  }

  List<Row> worst() {
    return worst.inOrder();
  }

  /** Returns the worst signals that have pixels and, to compare them with, the best. */
  List<Row> toPreview() {
    return Stream.concat(worstSolved.inOrder().stream(), best.inOrder().stream())
        .distinct()
        .sorted(Row.WORST_FIRST)
        .toList();
  }

  Histogram noise() {
    return noise;
  }

  Histogram error() {
    return error;
  }
}
