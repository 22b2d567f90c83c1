package org.punctum.job.catalog;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.punctum.core.contract.Rejection;
import org.punctum.datasets.intensity.SignalKeys;
import org.punctum.job.engine.Partitioned;

/**
 * How a source numbers its masks.
 *
 * @param count the masks of a signal, or 0 if that is left to each signal, as for unknown steps
 */
record MaskNumbering(int first, int count) implements Serializable {
  /**
   * Masks count from 0 in a table that has a mask 0. If it also has a mask M, the commoner of the
   * two decides, so that one stray row rejects only its own signal.
   */
  static MaskNumbering of(Partitioned<SignalKeys> signals, int count) {
    long[] withZeroAndLast =
        signals.aggregate(
            task -> {
              long[] sums = new long[2];
              task.forEachRemaining(
                  keys -> {
                    sums[0] += keys.hasMask(0) ? 1 : 0;
                    sums[1] += count > 0 && keys.hasMask(count) ? 1 : 0;
                  });
              return sums;
            },
            (a, b) -> new long[] {a[0] + b[0], a[1] + b[1]});
    boolean fromZero = withZeroAndLast[0] > 0 && withZeroAndLast[0] >= withZeroAndLast[1];
    return new MaskNumbering(fromZero ? 0 : 1, count);
  }

  /** Returns the signal's number of masks, having checked that it has each and no other. */
  int check(SignalKeys keys) {
    int masks = count > 0 ? count : Math.max(3, keys.highestMask() - first + 1);
    int last = first + masks - 1;
    String expected = "masks " + first + " to " + last + " are expected";
    boolean tooHigh = keys.highestMask() > last;
    if (tooHigh || (first == 1 && keys.hasMask(0))) {
      throw new Rejection(
          "it has a mask "
              + (tooHigh ? keys.highestMask() : 0)
              + ", but "
              + expected
              + "; for other masks give --phase-steps or --frame");
    }
    if (!IntStream.rangeClosed(first, last).allMatch(keys::hasMask)) {
      String missing =
          IntStream.rangeClosed(first, last)
              .filter(mask -> !keys.hasMask(mask))
              .mapToObj(Integer::toString)
              .collect(joining(", "));
      throw new Rejection(
          "mask " + missing + " is missing (" + expected + "); add the rows and run again");
    }
    return masks;
  }
}
