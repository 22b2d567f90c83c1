package org.punctum.job.report;

import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.stream.Stream;
import org.punctum.core.solve.Status;

/** What the report keeps of a quality table. Its size does not depend on the table's. */
final class QualitySummary {
  static final int ROWS = 1000;
  static final int WORST_PREVIEWS = 9;
  static final int BEST_PREVIEWS = 3;

  private final Map<Status, Long> counts = new EnumMap<>(Status.class);
  private final TopRows worst = new TopRows(ROWS, ReportRow.WORST_FIRST);
  private final TopRows worstSolved = new TopRows(WORST_PREVIEWS, ReportRow.WORST_FIRST);
  private final TopRows best = new TopRows(BEST_PREVIEWS, ReportRow.WORST_FIRST.reversed());
  private final Histogram noise = new Histogram();
  private final Histogram error = new Histogram();

  private long unchecked;

  void add(ReportRow row) {
    counts.merge(row.status(), 1L, Long::sum);
    worst.offer(row);
    if (row.status() != Status.REJECTED) {
      worstSolved.offer(row);
      best.offer(row);
      unchecked += row.unchecked().isEmpty() ? 0 : 1;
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

  /** The number of signals that lack some check. */
  long unchecked() {
    return unchecked;
  }

  long total() {
    return solved() + count(Status.REJECTED);
  }

  List<ReportRow> worst() {
    return worst.inOrder();
  }

  /** Returns the worst signals that have pixels and, to compare them with, the best. */
  List<ReportRow> toPreview() {
    return Stream.concat(worstSolved.inOrder().stream(), best.inOrder().stream())
        .distinct()
        .sorted(ReportRow.WORST_FIRST)
        .toList();
  }

  Histogram noise() {
    return noise;
  }

  Histogram error() {
    return error;
  }

  /** Keeps the first few rows in a given order, of any number that it is offered. */
  static final class TopRows {
    private final int capacity;
    private final Comparator<ReportRow> order;
    private final PriorityQueue<ReportRow> lastOnTop;

    TopRows(int capacity, Comparator<ReportRow> order) {
      this.capacity = capacity;
      this.order = order;
      this.lastOnTop = new PriorityQueue<>(order.reversed());
    }

    void offer(ReportRow row) {
      if (lastOnTop.size() < capacity) {
        lastOnTop.add(row);
      } else if (order.compare(row, lastOnTop.element()) < 0) {
        lastOnTop.remove();
        lastOnTop.add(row);
      }
    }

    List<ReportRow> inOrder() {
      return lastOnTop.stream().sorted(order).toList();
    }
  }
}
