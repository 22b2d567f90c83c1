package org.punctum.job.reconstruct;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.solve.Status;
import org.punctum.job.catalog.SignalEntry;
import scala.Tuple2;

/**
 * The signals of one commit. They are neighbours in the table, so that the batches of a run read
 * each file about once between them.
 *
 * @param end the place of the last row at which a signal of this batch may start
 * @param replaces whether the result may hold rows of these signals
 */
record Batch(
    JavaRDD<PendingSignal> members, Place end, boolean empty, boolean last, boolean replaces) {
  /** A row of the table. */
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
  @DefaultSerializer(JavaSerializer.class)
  private record Load(long signals, long values, long firstRow, long lastRow, boolean replaces)
      implements Serializable {
    Load plus(Load other) {
      return new Load(
          signals + other.signals,
          values + other.values,
          Math.min(firstRow, other.firstRow),
          Math.max(lastRow, other.lastRow),
          replaces || other.replaces);
    }
  }

  /** The most that a batch takes: a number of signals, or of their intensities. */
  record Limit(long amount, boolean inSignals) {}

  /** Returns all of a table's signals, for a result that has none, without a Spark job. */
  static Batch ofAll(JavaRDD<PendingSignal> signals) {
    return new Batch(signals, Place.AFTER_ALL, false, true, false);
  }

  /** Returns the first of the pending signals that start after a place: one at least, if any. */
  static Batch next(JavaRDD<PendingSignal> pending, Place after, Limit limit) {
    JavaRDD<PendingSignal> left =
        pending.filter(one -> Place.firstOf(one.signal()).compareTo(after) > 0);
    SortedMap<Integer, Load> loads =
        new TreeMap<>(left.mapToPair(Batch::load).reduceByKeyLocally(Load::plus));
    ToLongFunction<Load> size = limit.inSignals() ? Load::signals : Load::values;
    long room = limit.amount();
    boolean replaces = false;
    for (Iterator<Map.Entry<Integer, Load>> all = loads.entrySet().iterator(); all.hasNext(); ) {
      Map.Entry<Integer, Load> group = all.next();
      Load load = group.getValue();
      replaces |= load.replaces();
      if (size.applyAsLong(load) >= room) {
        double share = (double) room / size.applyAsLong(load);
        long row = load.firstRow() + (long) (share * (load.lastRow() - load.firstRow()));
        Place end = new Place(group.getKey(), row);
        boolean last = !all.hasNext() && row == load.lastRow();
        JavaRDD<PendingSignal> members =
            left.filter(one -> Place.firstOf(one.signal()).compareTo(end) <= 0);
        return new Batch(members, end, false, last, replaces);
      }
      room -= size.applyAsLong(load);
    }
    return new Batch(left, Place.AFTER_ALL, loads.isEmpty(), true, replaces);
  }

  JavaRDD<SignalEntry> signals() {
    return members.map(PendingSignal::signal);
  }

  /** Counts the result's rows that this batch supersedes. */
  Map<String, Long> replacedByStatus() {
    return replaces
        ? members
            .flatMap(one -> Stream.ofNullable(one.previous()).map(Status::label).iterator())
            .countByValue()
        : Map.of();
  }

  private static Tuple2<Integer, Load> load(PendingSignal pending) {
    Place start = Place.firstOf(pending.signal());
    boolean replaces = pending.previous() != null;
    return new Tuple2<>(
        start.group(), new Load(1, pending.signal().values(), start.row(), start.row(), replaces));
  }
}
