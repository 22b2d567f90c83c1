package org.punctum.job.fourier;

import java.io.Serializable;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.function.Function;
import org.punctum.core.fourier.Direction;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Shape;
import org.punctum.job.shuffle.Packing;
import org.punctum.job.shuffle.Packing.Cuts;

/**
 * The DFTs of many signals of any shapes at once, in bounded task memory. Each step of the longest
 * {@link FourierSchedule} costs one shuffle, and the driver holds nothing for each signal.
 *
 * <p>First {@link #reserve} a slot for every signal, then transform segments that are keyed by
 * those slots. A signal's segments must cover it exactly once, in one precision, or be absent
 * altogether.
 */
public final class DistributedFourier<K> {
  /** The memory that the objects around a small signal take, counted in pixels. */
  private static final int OVERHEAD_PIXELS = 128;

  /** A task holds up to two bands of complex doubles, their blocks, and Spark's buffers. */
  private static final int BYTES_PER_BAND_PIXEL = 160;

  private final JavaRDD<Slot<K>> slots;
  private final Cuts cuts;
  private final int bandPixels;
  private final int steps;

  private DistributedFourier(JavaRDD<Slot<K>> slots, Cuts cuts, int bandPixels, int steps) {
    this.slots = slots;
    this.cuts = cuts;
    this.bandPixels = bandPixels;
    this.steps = steps;
  }

  /** Returns the largest band that is safe in a task with so many bytes. */
  public static int bandPixels(long taskMemory) {
    long fitting = taskMemory / BYTES_PER_BAND_PIXEL;
    return (int)
        Math.max(
            FourierSchedule.MIN_BAND_PIXELS, Math.min(FourierSchedule.MAX_BAND_PIXELS, fitting));
  }

  /**
   * Runs two small jobs over {@code signals}, which must come in the same order each time a
   * partition is computed.
   */
  public static <K> DistributedFourier<K> reserve(
      JavaRDD<K> signals, Function<K, Shape> shapeOf, int bandPixels, int parallelism) {
    Function<K, FourierSchedule> scheduleOf =
        signal -> new FourierSchedule(Direction.FORWARD, shapeOf.call(signal), bandPixels);
    int steps = signals.map(signal -> scheduleOf.call(signal).steps()).fold(1, Math::max);
    Packing<K> packing =
        Packing.of(signals, signal -> scheduleOf.call(signal).extent() + OVERHEAD_PIXELS);
    JavaRDD<Slot<K>> slots =
        packing.items().map(at -> new Slot<>(at.item(), shapeOf.call(at.item()), at.start()));
    return new DistributedFourier<>(slots, packing.cut(bandPixels, parallelism), bandPixels, steps);
  }

  /** Returns the signals with their slots, partitioned as they were given. */
  public JavaRDD<Slot<K>> slots() {
    return slots;
  }

  /**
   * Transforms segments that come in any order and length, and returns row-major segments.
   *
   * @param before takes the index of a value in the segments to its row-major place
   * @param after takes a row-major place in the transform to its index in the result
   */
  public <T> JavaPairRDD<Slot<T>, ComplexSegment> transform(
      Direction direction,
      JavaPairRDD<Slot<T>, ComplexSegment> segments,
      Function<T, IndexMap> before,
      Function<T, IndexMap> after) {
    BandExchange exchange = new BandExchange(direction, bandPixels, cuts);
    JavaRDD<BandExchange.Addressed<T>> blocks =
        segments.flatMap(
            segment ->
                exchange.enter(segment._1(), segment._2(), before.call(segment._1().signal())));
    for (int step = 0; step < steps - 1; step++) {
      blocks = exchange.deliver(blocks, step).flatMap(exchange::passOn);
    }
    return exchange
        .deliver(blocks, steps - 1)
        .flatMapToPair(band -> band.finish(after.call(band.slot().signal())));
  }

  /**
   * The range of a {@link Packing} that is reserved for one signal. It decides the partitions of
   * its bands.
   *
   * @param signal the caller's description, which travels with every block and should be small
   * @param start of the range, which no other signal shares
   */
  public record Slot<K>(K signal, Shape shape, long start) implements Serializable {
    /** Returns the same slot under another description. */
    public <T> Slot<T> with(T description) {
      return new Slot<>(description, shape, start);
    }
  }
}
