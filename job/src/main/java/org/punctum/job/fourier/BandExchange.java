package org.punctum.job.fourier;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.fourier.Direction;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.signal.ComplexSegment;
import org.punctum.core.signal.IndexMap;
import org.punctum.job.fourier.DistributedFourier.Slot;
import org.punctum.job.shuffle.Packing.Cuts;
import org.punctum.job.shuffle.Shuffle;
import org.punctum.job.shuffle.ShuffleBlock;
import scala.Tuple2;

/**
 * Shuffles blocks of values to their bands. In each step, a signal's bands are spread evenly over
 * its slot.
 */
record BandExchange(Direction direction, int bandPixels, Cuts cuts) implements Serializable {

  /** A block, and the place of its band among the slots of all signals. */
  record Addressed<T>(Slot<T> slot, long place, ShuffleBlock block) implements Serializable {}

  /** A band that has received all its blocks. It never leaves its task. */
  record Delivered<T>(
      Slot<T> slot,
      FourierSchedule schedule,
      int step,
      FourierSchedule.OpenBand band,
      Fourier fourier) {

    Iterator<Tuple2<Slot<T>, ComplexSegment>> finish(IndexMap after) {
      return band.finish(fourier, after).stream()
          .map(segment -> new Tuple2<>(slot, segment))
          .iterator();
    }
  }

  <T> Iterator<Addressed<T>> enter(Slot<T> slot, ComplexSegment segment, IndexMap before) {
    FourierSchedule schedule = scheduleOf(slot);
    return address(slot, schedule, 0, schedule.enter(segment, before));
  }

  <T> Iterator<Addressed<T>> passOn(Delivered<T> from) {
    return address(from.slot, from.schedule, from.step + 1, from.band.passOn(from.fourier));
  }

  <T> JavaRDD<Delivered<T>> deliver(JavaRDD<Addressed<T>> blocks, int step) {
    return Shuffle.sendBlocks(blocks, cuts.partitions(), block -> cuts.partitionOf(block.place()))
        .mapPartitions(arrived -> unpack(arrived, step));
  }

  private <T> Iterator<Delivered<T>> unpack(Iterator<Addressed<T>> arrived, int step) {
    Fourier fourier = new Fourier();
    TreeMap<Long, Delivered<T>> bands = new TreeMap<>();
    arrived.forEachRemaining(
        next ->
            bands
                .computeIfAbsent(next.place, place -> open(next, step, fourier))
                .band
                .receive(next.block));
    // Each band is removed as it is returned, so that its memory is freed.
    return Stream.generate(() -> bands.pollFirstEntry().getValue()).limit(bands.size()).iterator();
  }

  private <T> Delivered<T> open(Addressed<T> first, int step, Fourier fourier) {
    FourierSchedule schedule = scheduleOf(first.slot);
    FourierSchedule.OpenBand band =
        schedule.open(step, first.block.destination(), first.block.planes().get(0).precision());
    return new Delivered<>(first.slot, schedule, step, band, fourier);
  }

  private static <T> Iterator<Addressed<T>> address(
      Slot<T> slot, FourierSchedule schedule, int step, List<ShuffleBlock> blocks) {
    long spacing = schedule.extent() / schedule.bands(step);
    return blocks.stream()
        .map(block -> new Addressed<>(slot, slot.start() + block.destination() * spacing, block))
        .iterator();
  }

  private FourierSchedule scheduleOf(Slot<?> slot) {
    return new FourierSchedule(direction, slot.shape(), bandPixels);
  }
}
