package org.punctum.job.gather;

import java.util.ArrayDeque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/** Sorts a task's intensities into a parcel for each partition, in bounded memory. */
final class Outbox {
  private static final long MOST_HELD = 1 << 21;

  private final Precision precision;
  private final Map<Integer, Parcel.Builder> filling = new HashMap<>();
  private final Queue<Parcel> full = new ArrayDeque<>();
  private long held;

  Outbox(Precision precision) {
    this.precision = precision;
  }

  /** Takes the first {@code count} values, which lie at {@code position} in a frame. */
  void add(
      TilePlacement signal, IndexMap blockOf, int mask, long position, Samples values, int count) {
    for (int from = 0, length; from < count; from += length) {
      long block = blockOf.apply(position + from);
      long room = Math.min(blockOf.runLength(position + from), signal.endOfTile(block) - block);
      length = (int) Math.min(room, count - from);
      int partition = signal.partitionOf(block);
      Parcel.Builder parcel = parcelFor(partition);
      held += parcel.add(signal, mask, block, values, from, length);
      if (parcel.size() >= Parcel.MOST_VALUES) {
        seal(partition);
      }
    }
    if (held > MOST_HELD) {
      sealAll();
    }
  }

  void fail(TilePlacement signal, String reason) {
    parcelFor(signal.home()).fail(signal, reason);
  }

  void sealAll() {
    List.copyOf(filling.keySet()).forEach(this::seal);
  }

  /** Returns the parcels that are ready to go, for the caller to take. */
  Queue<Parcel> full() {
    return full;
  }

  private Parcel.Builder parcelFor(int partition) {
    return filling.computeIfAbsent(partition, empty -> new Parcel.Builder(partition, precision));
  }

  private void seal(int partition) {
    Parcel.Builder parcel = filling.remove(partition);
    if (parcel != null) {
      held -= parcel.size();
      full.add(parcel.build());
    }
  }
}
