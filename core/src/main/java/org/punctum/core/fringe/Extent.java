package org.punctum.core.fringe;

import java.io.Serializable;
import java.util.LongSummaryStatistics;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;

/** The rows or the columns that the lit pixels span. A coordinate runs from −½ to ½ over them. */
record Extent(double center, double span) implements Serializable {
  /** Tilts are continued so far, and are constant beyond, where no fringe has measured them. */
  private static final double REACH = 0.75;

  static final Extent NONE = new Extent(0, 1);

  static Extent of(int count, IntToLongFunction index) {
    LongSummaryStatistics range = IntStream.range(0, count).mapToLong(index).summaryStatistics();
    return new Extent(
        (range.getMin() + range.getMax()) / 2.0, (double) (range.getMax() - range.getMin() + 1));
  }

  double coordinate(long index) {
    return ((double) Math.max(first(), Math.min(last(), index)) - center) / span;
  }

  /** The index up to which the coordinate is constant. */
  long first() {
    return (long) Math.floor(center - REACH * span);
  }

  /** The index from which the coordinate is constant. */
  long last() {
    return (long) Math.ceil(center + REACH * span);
  }
}
