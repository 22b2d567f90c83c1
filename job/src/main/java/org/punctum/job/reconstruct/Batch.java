package org.punctum.job.reconstruct;

import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.punctum.core.solve.Status;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.engine.Partitioned;

/**
 * The signals of one commit. They are neighbours in the source, so that the batches of a run read
 * each file about once between them.
 *
 * @param end the place of the last row at which a signal of this batch may start
 * @param replaces whether the result may hold rows of these signals
 */
record Batch(
    Partitioned<PendingSignal> members, Place end, boolean empty, boolean last, boolean replaces) {
  /** A row of the source. */
  record Place(int group, long row) implements Serializable, Comparable<Place> {
    static final Place BEFORE_ALL = new Place(-1, 0);
    static final Place AFTER_ALL = new Place(Integer.MAX_VALUE, 0);

    private static final Comparator<Place> ORDER =
        Comparator.comparingInt(Place::group).thenComparingLong(Place::row);

    static Place firstOf(SignalEntry signal) {
      return signal.spans().stream()
          .map(span -> new Place(span.group(), span.first()))
          .min(ORDER)
          .orElseThrow();
    }

    @Override
    public int compareTo(Place other) {
      return ORDER.compare(this, other);
    }
  }

  /** The pending signals that start in one row group. */
  private record Totals(long signals, long values, long firstRow, long lastRow, boolean replaces)
      implements Serializable {
    Totals plus(Totals other) {
      return new Totals(
          signals + other.signals,
          values + other.values,
          Math.min(firstRow, other.firstRow),
          Math.max(lastRow, other.lastRow),
          replaces || other.replaces);
    }
  }

  /** The most that a batch takes: a number of signals, or of their intensities. */
  record Limit(long amount, boolean inSignals) {}

  /** Returns all signals as one batch, without looking at them. */
  static Batch ofAll(Partitioned<PendingSignal> signals) {
    return new Batch(signals, Place.AFTER_ALL, false, true, false);
  }

  /** Returns the first of the pending signals that start after a place: one at least, if any. */
  static Batch next(Partitioned<PendingSignal> pending, Place after, Limit limit) {
    Partitioned<PendingSignal> left =
        pending.filter(one -> Place.firstOf(one.signal()).compareTo(after) > 0);
    SortedMap<Integer, Totals> totalsByGroup =
        left.aggregate(
            Batch::totalsByGroup,
            (some, more) -> {
              more.forEach((group, totals) -> some.merge(group, totals, Totals::plus));
              return some;
            });
    ToLongFunction<Totals> size = limit.inSignals() ? Totals::signals : Totals::values;
    long room = limit.amount();
    boolean replaces = false;
    for (Iterator<Map.Entry<Integer, Totals>> all = totalsByGroup.entrySet().iterator();
        all.hasNext(); ) {
      Map.Entry<Integer, Totals> group = all.next();
      Totals totals = group.getValue();
      replaces |= totals.replaces();
      if (size.applyAsLong(totals) >= room) {
        double share = (double) room / size.applyAsLong(totals);
        long row = totals.firstRow() + (long) (share * (totals.lastRow() - totals.firstRow()));
        Place end = new Place(group.getKey(), row);
        boolean last = !all.hasNext() && row == totals.lastRow();
        Partitioned<PendingSignal> members =
            left.filter(one -> Place.firstOf(one.signal()).compareTo(end) <= 0);
        return new Batch(members, end, false, last, replaces);
      }
      room -= size.applyAsLong(totals);
    }
    return new Batch(left, Place.AFTER_ALL, totalsByGroup.isEmpty(), true, replaces);
  }

  Partitioned<SignalEntry> signals() {
    return members.map(PendingSignal::signal);
  }

  /** Counts the result's rows that this batch supersedes. */
  Map<String, Long> replacedByStatus() {
    return replaces
        ? members
            .flatMap(one -> Stream.ofNullable(one.previous()).map(Status::label).iterator())
            .countBy(status -> status)
        : Map.of();
  }

  private static SortedMap<Integer, Totals> totalsByGroup(Iterator<PendingSignal> signals) {
    SortedMap<Integer, Totals> totalsByGroup = new TreeMap<>();
    signals.forEachRemaining(
        pending -> {
          Place start = Place.firstOf(pending.signal());
          boolean replaces = pending.previous() != null;
          totalsByGroup.merge(
              start.group(),
              new Totals(1, pending.signal().values(), start.row(), start.row(), replaces),
              Totals::plus);
        });
    return totalsByGroup;
  }
}
