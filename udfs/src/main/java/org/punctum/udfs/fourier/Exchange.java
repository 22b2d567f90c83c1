package org.punctum.udfs.fourier;

import java.io.Serializable;
import java.util.Iterator;
import java.util.List;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.fourier.Direction;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.fourier.Parcel;
import org.punctum.core.fourier.Schedule;
import org.punctum.core.signal.ComplexRun;
import org.punctum.core.signal.IndexMap;
import org.punctum.udfs.fourier.DistributedFourier.Slot;
import org.punctum.udfs.routing.Packing.Cuts;
import org.punctum.udfs.routing.Routing;
import scala.Tuple2;

/**
 * Carries parcels to their bands. In each step a signal's bands are spread evenly over its slot.
 */
record Exchange(Direction direction, int bandPixels, Cuts cuts) implements Serializable {

  /** A parcel, and the place of its band on the line of all signals. */
  record Addressed<T>(Slot<T> slot, long place, Parcel parcel) implements Serializable {}

  /** A band that has received all its parcels. It never leaves its task. */
  record Delivered<T>(
      Slot<T> slot, Schedule schedule, int step, Schedule.OpenBand band, Fourier fourier) {

    Iterator<Tuple2<Slot<T>, ComplexRun>> finish(IndexMap after) {
      return band.finish(fourier, after).stream().map(run -> new Tuple2<>(slot, run)).iterator();
    }
  }

  <T> Iterator<Addressed<T>> enter(Slot<T> slot, ComplexRun run, IndexMap before) {
    Schedule schedule = scheduleOf(slot);
    return address(slot, schedule, 0, schedule.enter(run, before));
  }

  <T> Iterator<Addressed<T>> passOn(Delivered<T> from) {
    return address(from.slot, from.schedule, from.step + 1, from.band.passOn(from.fourier));
  }

  <T> JavaRDD<Delivered<T>> deliver(JavaRDD<Addressed<T>> parcels, int step) {
    return Routing.send(parcels, cuts.partitions(), parcel -> cuts.partitionOf(parcel.place()))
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
                .receive(next.parcel));
    // Each band is let go as it is handed on.
    return Stream.generate(() -> bands.pollFirstEntry().getValue()).limit(bands.size()).iterator();
  }

  private <T> Delivered<T> open(Addressed<T> first, int step, Fourier fourier) {
    Schedule schedule = scheduleOf(first.slot);
    Schedule.OpenBand band =
        schedule.open(step, first.parcel.band(), first.parcel.values().precision());
    return new Delivered<>(first.slot, schedule, step, band, fourier);
  }

  private static <T> Iterator<Addressed<T>> address(
      Slot<T> slot, Schedule schedule, int step, List<Parcel> parcels) {
    long spacing = schedule.extent() / schedule.bands(step);
    return parcels.stream()
        .map(parcel -> new Addressed<>(slot, slot.start() + parcel.band() * spacing, parcel))
        .iterator();
  }

  private Schedule scheduleOf(Slot<?> slot) {
    return new Schedule(direction, slot.shape(), bandPixels);
  }
}
