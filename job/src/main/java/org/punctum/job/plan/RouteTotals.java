package org.punctum.job.plan;

import java.io.Serializable;
import java.util.BitSet;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.catalog.SignalShapes;
import org.punctum.job.engine.Partitioned;
import org.punctum.job.plan.Router.Route;

/**
 * The totals from which a plan is made. A task's totals grow only with the row groups that it
 * meets: were they dense, the driver would receive the number of tasks times that of all groups.
 */
final class RouteTotals implements Serializable {
  private static final long serialVersionUID = 1L;

  private final Map<Route, Long> signals = new EnumMap<>(Route.class);
  private final Map<Route, Long> pixels = new EnumMap<>(Route.class);
  private final Map<Integer, Long> costByFirstGroup = new HashMap<>();
  private final Map<Route, Set<Integer>> groups = new EnumMap<>(Route.class);
  private SignalShapes shapes = SignalShapes.NONE;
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

  SignalShapes shapes() {
    return shapes;
  }

  /** Returns the row groups in which the signals of a route have rows. */
  BitSet groups(Route route) {
    BitSet dense = new BitSet();
    groupsOf(route).forEach(dense::set);
    return dense;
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
    shapes = shapes.plus(SignalShapes.of(signal));
    List<RowSpan> spans = signal.spans();
    spans.forEach(span -> groupsOf(route).add(span.group()));
    if (route == Route.BY_ADDRESS || route == Route.UNREAD) {
      costByFirstGroup.merge(spans.get(0).group(), router.cost(signal), Long::sum);
    }
    for (int i = 1; i < spans.size() && route == Route.BY_ADDRESS; i++) {
      contiguous &= continues(spans.get(i - 1), spans.get(i));
    }
  }

  private Set<Integer> groupsOf(Route route) {
    return groups.computeIfAbsent(route, none -> new HashSet<>());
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
      groupsOf(route).addAll(other.groupsOf(route));
    }
    other.costByFirstGroup.forEach((group, cost) -> costByFirstGroup.merge(group, cost, Long::sum));
    noteSize(other.largest);
    shapes = shapes.plus(other.shapes);
    contiguous &= other.contiguous;
    return this;
  }

  private void noteSize(Shape shape) {
    largest = shape.pixels() > largest.pixels() ? shape : largest;
  }
}
