package org.punctum.core.fourier;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.punctum.core.fourier.Bands.Band;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.IndexMap;

/** Sorts the values of one array into parcels for the bands of the next step. */
final class Outbox {
  private final ComplexSamples source;
  private final IndexMap move;
  private final Bands bands;
  private final Map<Long, Parcel.Builder> open = new HashMap<>();
  private final List<Parcel> parcels = new ArrayList<>();

  Outbox(ComplexSamples source, IndexMap move, Bands bands) {
    this.source = source;
    this.move = move;
    this.bands = bands;
  }

  /** Sends {@code count} values, which had consecutive indices from {@code firstIndex} on. */
  void send(int from, int count, long firstIndex) {
    for (int done = 0; done < count; ) {
      long target = move.apply(firstIndex + done);
      int length = (int) Math.min(count - done, move.runLength(firstIndex + done));
      for (int sent = 0; target >= 0 && sent < length; ) {
        sent += sendToOneBand(from + done + sent, length - sent, target + sent);
      }
      done += length;
    }
  }

  /** Returns how many of the values it took. */
  private int sendToOneBand(int from, int count, long index) {
    long number = bands.bandOf(index);
    Band band = bands.band(number);
    int position = band.positionOf(index);
    Parcel.Builder parcel = open.computeIfAbsent(number, this::newParcel);
    int taken =
        Math.min(Math.min(count, parcel.room()), band.stretch() - position % band.stretch());
    parcel.add(source, from, taken, position);
    if (parcel.room() == 0) {
      parcels.add(parcel.build());
      open.remove(number);
    }
    return taken;
  }

  private Parcel.Builder newParcel(long band) {
    int share = (int) Math.min(Parcel.MAX_VALUES, source.length() / bands.count());
    return new Parcel.Builder(band, source.precision(), share);
  }

  List<Parcel> close() {
    open.values().forEach(parcel -> parcels.add(parcel.build()));
    return parcels;
  }
}
