package org.punctum.job.engine;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.jspecify.annotations.Nullable;
import org.punctum.job.shuffle.Shuffle;

/**
 * Records in partitions, each of which one task works on. They are either an RDD or, for small
 * work, lists on the driver. The same task code runs on both, and {@link Splitter} decides which.
 */
public abstract sealed class Partitioned<T> {
  /** The most records that one task keeps in memory. */
  public static final long MOST_RECORDS = 1 << 17;

  /** A function that can be sent to a task. */
  public interface Task<A, B> extends Function<A, B>, Serializable {}

  /** An action that can be sent to a task. */
  public interface Action<T> extends Consumer<T>, Serializable {}

  /** Combines two results, and may change the first. */
  public interface Merge<T> extends BinaryOperator<T>, Serializable {}

  /** The records of two sides that have the same key. */
  public record Group<A, B>(List<A> left, List<B> right) {}

  private record Numbered<T>(int number, T record) implements Serializable {}

  private record Keyed<A, B>(String key, @Nullable A left, @Nullable B right)
      implements Serializable {}

  /** Keeps each list on the driver as a partition. */
  static <T> Partitioned<T> onDriver(Engine engine, List<List<T>> partitions) {
    return new OnDriver<>(engine, partitions);
  }

  /** Sends each list to Spark as a partition. */
  static <T> Partitioned<T> onSpark(Engine engine, List<List<T>> partitions) {
    List<JavaSerialized<List<T>>> sent = partitions.stream().map(JavaSerialized::new).toList();
    return of(
        engine
            .context()
            .parallelize(sent, Math.max(1, sent.size()))
            .flatMap(partition -> partition.value().iterator()));
  }

  public static <T> Partitioned<T> of(JavaRDD<T> rdd) {
    return new OnSpark<>(rdd);
  }

  public abstract int partitions();

  /** On Spark the task runs when its result is needed, and on the driver at once. */
  public abstract <R> Partitioned<R> mapPartitions(Task<Iterator<T>, Iterator<R>> task);

  /** Sends each record to a partition, numbered from 0. */
  public abstract Partitioned<T> shuffle(int partitions, Task<T, Integer> destination);

  public abstract List<T> collect();

  /** Returns the first records, and computes no more partitions than that takes. */
  public abstract List<T> take(int count);

  /** Brings the records to the driver in order, a partition at a time. */
  public abstract Iterator<T> iterator();

  /** Combines the records, of which there must be at least one. */
  public abstract T reduce(Merge<T> merge);

  /** Sorts the records. On Spark they pass through its configured serializer. */
  public abstract <K extends Comparable<K>> Partitioned<T> sortBy(Task<T, K> key);

  /** Returns the records on Spark, which starts it if need be. */
  public abstract JavaRDD<T> rdd();

  /** Returns the records if they are on the driver. */
  abstract Optional<List<T>> local();

  public abstract Partitioned<T> union(Partitioned<T> other);

  public final <R> Partitioned<R> flatMap(Task<T, Iterator<R>> expand) {
    return mapPartitions(records -> Iterators.flatMap(records, expand));
  }

  public final <R> Partitioned<R> map(Task<T, R> function) {
    return flatMap(record -> List.of(function.apply(record)).iterator());
  }

  public final Partitioned<T> filter(Task<T, Boolean> test) {
    return flatMap(
        record -> test.apply(record) ? List.of(record).iterator() : Collections.emptyIterator());
  }

  /** Reduces each partition to one result, and combines those. */
  public final <R> R aggregate(Task<Iterator<T>, R> task, Merge<R> merge) {
    return mapPartitions(records -> List.of(task.apply(records)).iterator()).reduce(merge);
  }

  /** Runs an action on every record, and waits for all. */
  public final void forEach(Action<T> action) {
    mapPartitions(
            records -> {
              records.forEachRemaining(action);
              return Collections.emptyIterator();
            })
        .collect();
  }

  /**
   * Deals the records to so many partitions in turn. They must be in a fixed order, for a task that
   * is run again.
   */
  final Partitioned<T> inTurn(int partitions) {
    JavaRDD<Numbered<T>> numbered =
        rdd()
            .mapPartitionsWithIndex(
                (partition, records) -> {
                  int[] next = {partition};
                  return Iterators.flatMap(
                      records,
                      record -> List.of(new Numbered<>(next[0]++ % partitions, record)).iterator());
                },
                false);
    return of(numbered).shuffle(partitions, Numbered::number).map(Numbered::record);
  }

  /** Joins neighbouring partitions, so that there are no more than so many. */
  public abstract Partitioned<T> atMost(int partitions);

  /** Counts the records by a key that takes few values. */
  public final <K> Map<K, Long> countBy(Task<T, K> key) {
    return aggregate(
        records -> {
          Map<K, Long> counts = new HashMap<>();
          records.forEachRemaining(record -> counts.merge(key.apply(record), 1L, Long::sum));
          return counts;
        },
        (counts, more) -> {
          more.forEach((value, count) -> counts.merge(value, count, Long::sum));
          return counts;
        });
  }

  /**
   * Groups the records of two sides by key. Within a partition the groups are in order of key.
   *
   * @param records about how many both sides have, which decides the number of partitions
   */
  public final <U> Partitioned<Group<T, U>> cogroup(
      Task<T, String> key, Partitioned<U> other, Task<U, String> otherKey, long records) {
    int partitions =
        Math.max(
            Math.max(partitions(), other.partitions()),
            Math.toIntExact(records / MOST_RECORDS + 1));
    return map(left -> new Keyed<T, U>(key.apply(left), left, null))
        .union(other.map(right -> new Keyed<T, U>(otherKey.apply(right), null, right)))
        .shuffle(partitions, keyed -> Math.floorMod(keyed.key().hashCode(), partitions))
        .mapPartitions(Partitioned::groups);
  }

  private static <A, B> Iterator<Group<A, B>> groups(Iterator<Keyed<A, B>> records) {
    Map<String, Group<A, B>> groups = new TreeMap<>();
    records.forEachRemaining(
        keyed -> {
          Group<A, B> group =
              groups.computeIfAbsent(
                  keyed.key(), key -> new Group<>(new ArrayList<>(1), new ArrayList<>(1)));
          Optional.ofNullable(keyed.left()).ifPresent(group.left()::add);
          Optional.ofNullable(keyed.right()).ifPresent(group.right()::add);
        });
    return groups.values().iterator();
  }

  private static final class OnDriver<T> extends Partitioned<T> {
    private final Engine engine;
    private final List<List<T>> partitions;

    OnDriver(Engine engine, List<List<T>> partitions) {
      this.engine = engine;
      this.partitions = partitions;
    }

    @Override
    public int partitions() {
      return partitions.size();
    }

    @Override
    public <R> Partitioned<R> mapPartitions(Task<Iterator<T>, Iterator<R>> task) {
      return onDriver(
          engine,
          DriverTasks.run(
              engine, partitions, records -> Iterators.toList(task.apply(records.iterator()))));
    }

    @Override
    public Partitioned<T> shuffle(int count, Task<T, Integer> destination) {
      List<List<T>> lists = Stream.<List<T>>generate(ArrayList::new).limit(count).toList();
      records().forEachOrdered(record -> lists.get(destination.apply(record)).add(record));
      return onDriver(engine, lists);
    }

    @Override
    public List<T> collect() {
      return records().toList();
    }

    @Override
    public List<T> take(int count) {
      return records().limit(count).toList();
    }

    @Override
    public Iterator<T> iterator() {
      return Iterators.flatMap(partitions.iterator(), List::iterator);
    }

    @Override
    public T reduce(Merge<T> merge) {
      return records().reduce(merge).orElseThrow();
    }

    @Override
    public <K extends Comparable<K>> Partitioned<T> sortBy(Task<T, K> key) {
      return onDriver(engine, List.of(records().sorted(Comparator.comparing(key)).toList()));
    }

    @Override
    public JavaRDD<T> rdd() {
      return onSpark(engine, partitions).rdd();
    }

    @Override
    Optional<List<T>> local() {
      return Optional.of(collect());
    }

    @Override
    public Partitioned<T> union(Partitioned<T> other) {
      return other instanceof OnDriver<T> more
          ? onDriver(engine, Stream.concat(partitions.stream(), more.partitions.stream()).toList())
          : other.union(this);
    }

    @Override
    public Partitioned<T> atMost(int count) {
      List<List<T>> lists =
          Stream.<List<T>>generate(ArrayList::new)
              .limit(Math.min(count, partitions.size()))
              .toList();
      for (int i = 0; i < partitions.size(); i++) {
        lists.get((int) ((long) i * lists.size() / partitions.size())).addAll(partitions.get(i));
      }
      return onDriver(engine, lists);
    }

    private Stream<T> records() {
      return partitions.stream().flatMap(List::stream);
    }
  }

  private static final class OnSpark<T> extends Partitioned<T> {
    private final JavaRDD<T> rdd;

    OnSpark(JavaRDD<T> rdd) {
      this.rdd = rdd;
    }

    @Override
    public int partitions() {
      return rdd.getNumPartitions();
    }

    @Override
    public <R> Partitioned<R> mapPartitions(Task<Iterator<T>, Iterator<R>> task) {
      return of(rdd.mapPartitions(task::apply));
    }

    @Override
    public Partitioned<T> shuffle(int partitions, Task<T, Integer> destination) {
      return of(Shuffle.send(rdd, partitions, destination::apply));
    }

    @Override
    public List<T> collect() {
      return lists().collect().stream().flatMap(list -> list.value().stream()).toList();
    }

    @Override
    public List<T> take(int count) {
      return rdd.map(JavaSerialized::new).take(count).stream().map(JavaSerialized::value).toList();
    }

    @Override
    public Iterator<T> iterator() {
      return Iterators.flatMap(lists().toLocalIterator(), list -> list.value().iterator());
    }

    @Override
    public T reduce(Merge<T> merge) {
      return rdd.map(JavaSerialized::new)
          .reduce((a, b) -> new JavaSerialized<>(merge.apply(a.value(), b.value())))
          .value();
    }

    @Override
    public <K extends Comparable<K>> Partitioned<T> sortBy(Task<T, K> key) {
      return of(rdd.sortBy(key::apply, true, partitions()));
    }

    @Override
    public JavaRDD<T> rdd() {
      return rdd;
    }

    @Override
    Optional<List<T>> local() {
      return Optional.empty();
    }

    @Override
    public Partitioned<T> union(Partitioned<T> other) {
      return of(rdd.union(other.rdd()));
    }

    @Override
    public Partitioned<T> atMost(int partitions) {
      return partitions < partitions() ? of(rdd.coalesce(partitions)) : this;
    }

    private JavaRDD<JavaSerialized<List<T>>> lists() {
      return rdd.mapPartitions(
          records -> List.of(new JavaSerialized<>(Iterators.toList(records))).iterator());
    }
  }
}
