package org.punctum.job.shuffle;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import scala.Tuple2;

/**
 * Gives each item a start, which is the sum of the sizes of the items before it. Equal ranges of
 * starts then make partitions of bounded size, which hashing does not. The driver holds one number
 * for each partition.
 *
 * @param total the sum of all sizes
 */
public record Packing<T>(JavaRDD<Placed<T>> items, long total) {

  /** An item, and the sum of the sizes before it. */
  public record Placed<T>(T item, long start) implements Serializable {}

  /**
   * Runs one job over {@code items}. They must come in the same order whenever a partition is
   * computed, so sort what comes out of a shuffle.
   */
  public static <T> Packing<T> of(JavaRDD<T> items, Function<T, Long> size) {
    List<Long> sums =
        items.map(size).mapPartitions(sizes -> List.of(sum(sizes)).iterator()).collect();
    long[] starts = new long[sums.size() + 1];
    for (int partition = 0; partition < sums.size(); partition++) {
      starts[partition + 1] = Math.addExact(starts[partition], sums.get(partition));
    }
    JavaRDD<Placed<T>> placed =
        items
            .map(item -> new Tuple2<>(item, size.call(item)))
            .mapPartitionsWithIndex((partition, sized) -> place(sized, starts[partition]), false);
    return new Packing<>(placed, starts[sums.size()]);
  }

  /** Makes at least {@code atLeast} partitions, each with a range of at most {@code capacity}. */
  public Cuts cut(long capacity, int atLeast) {
    long needed = (total + capacity - 1) / capacity;
    return new Cuts(Math.toIntExact(Math.max(needed, Math.max(1, atLeast))), total);
  }

  /** Equal ranges of starts. A partition exceeds its range by less than its last item. */
  public record Cuts(int partitions, long total) implements Serializable {
    public int partitionOf(long start) {
      long length = Math.max(1, (total + partitions - 1) / partitions);
      return (int) Math.min(partitions - 1, start / length);
    }
  }

  private static long sum(Iterator<Long> sizes) {
    long sum = 0;
    while (sizes.hasNext()) {
      sum = Math.addExact(sum, sizes.next());
    }
    return sum;
  }

  private static <T> Iterator<Placed<T>> place(Iterator<Tuple2<T, Long>> sized, long first) {
    return new Iterator<>() {
      private long start = first;

      @Override
      public boolean hasNext() {
        return sized.hasNext();
      }

      @Override
      public Placed<T> next() {
        Tuple2<T, Long> next = sized.next();
        Placed<T> placed = new Placed<>(next._1(), start);
        start += next._2();
        return placed;
      }
    };
  }
}
