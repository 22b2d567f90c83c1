package org.punctum.job.shuffle;

import org.apache.spark.HashPartitioner;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.apache.spark.rdd.ShuffledRDD;
import scala.Tuple2;

/** A shuffle in which the caller chooses the partition of each record. */
public final class Shuffle {
  private Shuffle() {}

  /**
   * Sends each record to the partition that {@code destination} numbers, from 0. Records arrive as
   * a stream in no particular order: nothing is sorted, grouped or held.
   */
  public static <T> JavaRDD<T> send(
      JavaRDD<T> records, int partitions, Function<T, Integer> destination) {
    return shuffle(records, partitions, destination, new BulkSerializer(false));
  }

  /** Does the same for records that each hold a {@link ShuffleBlock}. */
  public static <T> JavaRDD<T> sendBlocks(
      JavaRDD<T> records, int partitions, Function<T, Integer> destination) {
    return shuffle(records, partitions, destination, new BulkSerializer(true));
  }

  private static <T> JavaRDD<T> shuffle(
      JavaRDD<T> records,
      int partitions,
      Function<T, Integer> destination,
      BulkSerializer serializer) {
    // An Integer is its own hash code.
    JavaPairRDD<Integer, T> sent =
        records
            .mapToPair(record -> new Tuple2<>(destination.call(record), record))
            .partitionBy(new HashPartitioner(partitions));
    ((ShuffledRDD<?, ?, ?>) sent.rdd()).setSerializer(serializer);
    return sent.values();
  }
}
