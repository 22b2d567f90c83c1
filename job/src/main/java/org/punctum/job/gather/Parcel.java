package org.punctum.job.gather;

import java.io.Serializable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongFunction;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/**
 * Intensities on their way to one partition, in bulk however short the table's rows are.
 *
 * @param labels for each run in {@code values}: its signal's key, mask, first block and length
 * @param faults the reasons for rejecting signals that showed in reading, by key
 */
record Parcel(int partition, long[] labels, Samples values, Map<Long, String> faults)
    implements Serializable {
  /** Keeps a shuffled record to 256 KB of floats. */
  static final int MOST_VALUES = 1 << 16;

  private static final int LABEL = 4;

  void unpack(LongFunction<TileGroup> stretchOfKey) {
    faults.forEach((key, reason) -> stretchOfKey.apply(key).fail(reason));
    int from = 0;
    for (int at = 0; at < labels.length; at += LABEL) {
      int count = (int) labels[at + 3];
      stretchOfKey.apply(labels[at]).add((int) labels[at + 1], labels[at + 2], values, from, count);
      from += count;
    }
  }

  /** A parcel being filled. */
  static final class Builder {
    private final int partition;
    private final Map<Long, String> faults = new HashMap<>();
    private long[] labels = new long[LABEL];
    private int labelsUsed;
    private Samples values;
    private int valuesUsed;

    Builder(int partition, Precision precision) {
      this.partition = partition;
      values = precision.allocate(0);
    }

    /** Adds values that lie within one tile, and returns by how many floats the parcel grew. */
    int add(TilePlacement signal, int mask, long block, Samples source, int from, int count) {
      int before = size();
      if (valuesUsed + count > values.length()) {
        Samples larger = values.precision().allocate(Math.max(valuesUsed + count, 2 * valuesUsed));
        values.copyTo(0, larger, 0, valuesUsed);
        values = larger;
      }
      source.copyTo(from, values, valuesUsed, count);
      valuesUsed += count;
      if (!continuesLastRun(signal, mask, block)) {
        if (labelsUsed == labels.length) {
          labels = Arrays.copyOf(labels, 2 * labelsUsed);
        }
        labels[labelsUsed] = signal.key();
        labels[labelsUsed + 1] = mask;
        labels[labelsUsed + 2] = block;
        labelsUsed += LABEL;
      }
      labels[labelsUsed - 1] += count;
      return size() - before;
    }

    void fail(TilePlacement signal, String reason) {
      faults.putIfAbsent(signal.key(), reason);
    }

    /** Returns the room taken, in floats. */
    int size() {
      return valuesUsed + 2 * labelsUsed;
    }

    Parcel build() {
      Samples exact = valuesUsed == values.length() ? values : values.slice(0, valuesUsed);
      return new Parcel(partition, Arrays.copyOf(labels, labelsUsed), exact, faults);
    }

    private boolean continuesLastRun(TilePlacement signal, int mask, long block) {
      int last = labelsUsed - LABEL;
      return last >= 0
          && labels[last] == signal.key()
          && labels[last + 1] == mask
          && labels[last + 2] + labels[last + 3] == block
          && block % signal.tileBlocks() != 0;
    }
  }
}
