package org.punctum.job.plan;

import java.io.Serializable;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.plan.Router.Route;

/** The totals from which a plan is made. They grow with the row groups, not with the signals. */
final class RouteTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<Route, Long> signals = new EnumMap<>(Route.class);
  private final Map<Route, Long> pixels = new EnumMap<>(Route.class);
  private final Map<Integer, Long> costByFirstGroup = new HashMap<>();
  private final Map<Route, BitSet> groups = new EnumMap<>(Route.class);
  private Shape largest = Shape.line(1);
  private boolean contiguous = true;

  static RouteTotals of(Partitioned<SignalEntry> signals, Router router) {
    return signals.aggregate(
        task -> {
          RouteTotals totals = new RouteTotals();
          task.forEachRemaining(signal -> totals.add(signal, router));
          return totals;
        },
        RouteTotals::merge);
  }

  long signals(Route route) {
    return signals.getOrDefault(route, 0L);
  }

  long pixels(Route route) {
    return pixels.getOrDefault(route, 0L);
  }

  Shape largest() {
    return largest;
  }

  /** Returns the row groups in which the signals of a route have rows. */
  BitSet groups(Route route) {
    return groups.computeIfAbsent(route, none -> new BitSet());
  }

  /** Tells whether the rows of each signal that could go by address follow one another. */
  boolean contiguous() {
    return contiguous;
  }

  /**
   * Returns the cost of the signals that are read by address or not at all, by the row group where
   * each begins.
   */
  long[] costByFirstGroup(int groupCount) {
    long[] cost = new long[groupCount];
    costByFirstGroup.forEach((group, sum) -> cost[group] = sum);
    return cost;
  }

  private void add(SignalEntry signal, Router router) {
    Route route = router.route(signal);
    signals.merge(route, 1L, Long::sum);
    pixels.merge(route, signal.shape().pixels(), Long::sum);
    noteSize(signal.shape());
    List<RowSpan> spans = signal.spans();
    spans.forEach(span -> groups(route).set(span.group()));
    if (route == Route.BY_ADDRESS || route == Route.UNREAD) {
      costByFirstGroup.merge(spans.get(0).group(), router.cost(signal), Long::sum);
    }
    for (int i = 1; i < spans.size() && route == Route.BY_ADDRESS; i++) {
      contiguous &= continues(spans.get(i - 1), spans.get(i));
    }
  }

  private static boolean continues(RowSpan earlier, RowSpan later) {
    return later.group() == earlier.group()
        ? later.first() == earlier.end()
        : later.group() == earlier.group() + 1 && later.first() == 0;
  }

  private RouteTotals merge(RouteTotals other) {
    for (Route route : Route.values()) {
      signals.merge(route, other.signals(route), Long::sum);
      pixels.merge(route, other.pixels(route), Long::sum);
      groups(route).or(other.groups(route));
    }
    other.costByFirstGroup.forEach((group, cost) -> costByFirstGroup.merge(group, cost, Long::sum));
    noteSize(other.largest);
    contiguous &= other.contiguous;
    return this;
  }

  private void noteSize(Shape shape) {
    largest = shape.pixels() > largest.pixels() ? shape : largest;
  }
}
