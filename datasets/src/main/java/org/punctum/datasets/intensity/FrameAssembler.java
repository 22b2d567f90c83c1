package org.punctum.datasets.intensity;

import java.util.BitSet;
import java.util.List;
import java.util.function.LongUnaryOperator;
import java.util.stream.Stream;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/**
 * Puts segments together into the same part of each of a signal's frames. Segments come in any
 * order. A value that comes twice must be the same, and every value must come.
 */
public final class FrameAssembler {
  private static final int COMPARED_AT_ONCE = 4096;

  /** The values of one segment. */
  public interface Source {
    /** Reads the next {@code max} values, or fewer if the segment ends, and returns how many. */
    int read(Samples into, int at, int max);
  }

  private final List<Samples> frames;
  private final List<BitSet> filled;
  private final Samples repeated;
  private final int length;
  private int firstMask;
  private LongUnaryOperator offsetOf = LongUnaryOperator.identity();

  public FrameAssembler(Precision precision, int masks, int length) {
    this.length = length;
    frames = Stream.generate(() -> precision.allocate(length)).limit(masks).toList();
    filled = Stream.generate(() -> new BitSet(length)).limit(masks).toList();
    repeated = precision.allocate(Math.min(length, COMPARED_AT_ONCE));
  }

  public boolean holds(int masks, long values) {
    return frames.size() == masks && length == values;
  }

  /**
   * Forgets all segments, and returns this. The arguments let messages speak as the table does.
   *
   * @param firstMask the table's number for the first mask
   * @param offsetOf the table's offset for an index into that part
   */
  public FrameAssembler begin(int firstMask, LongUnaryOperator offsetOf) {
    this.firstMask = firstMask;
    this.offsetOf = offsetOf;
    filled.forEach(BitSet::clear);
    return this;
  }

  /** Reads a segment straight into place. Masks count from 0 here. */
  public void add(int mask, int start, Source segment) {
    BitSet known = filled.get(mask);
    for (int at = start; at < length; ) {
      int wanted;
      int got;
      if (known.get(at)) {
        wanted = Math.min(known.nextClearBit(at) - at, repeated.length());
        got = segment.read(repeated, 0, wanted);
        compare(mask, at, got);
      } else {
        wanted = freeFrom(known, at);
        got = segment.read(frames.get(mask), at, wanted);
        known.set(at, at + got);
      }
      if (got < wanted) {
        return;
      }
      at += got;
    }
    if (segment.read(repeated, 0, 1) > 0) {
      throw overrun(firstMask + mask, offsetOf.applyAsLong(start), length);
    }
  }

  /** Returns the frames, which the next {@link #begin} invalidates. */
  public List<Samples> finish() {
    for (int mask = 0; mask < frames.size(); mask++) {
      int gap = filled.get(mask).nextClearBit(0);
      if (gap < length) {
        throw new Rejection(
            "mask "
                + (firstMask + mask)
                + " has values missing from offset "
                + offsetOf.applyAsLong(gap)
                + ": a row is missing or too short, or the shape or --optics is wrong");
      }
    }
    return frames;
  }

  /** Returns the rejection for a row that ends past the last of a frame's {@code values}. */
  public static Rejection overrun(long maskNumber, long offset, long values) {
    return new Rejection(
        "the row of mask "
            + maskNumber
            + " at offset "
            + offset
            + " is too long: this shape and --optics give "
            + values
            + " values a mask");
  }

  private int freeFrom(BitSet known, int at) {
    int next = known.nextSetBit(at);
    return (next < 0 ? length : next) - at;
  }

  private void compare(int mask, int at, int count) {
    for (int i = 0; i < count; i++) {
      double earlier = frames.get(mask).get(at + i);
      double later = repeated.get(i);
      if (earlier != later && (Double.isFinite(earlier) || Double.isFinite(later))) {
        throw new Rejection(
            "two rows of mask "
                + (firstMask + mask)
                + " disagree at offset "
                + offsetOf.applyAsLong(at + i)
                + ": remove one, or give each measurement its own signal_id. If ids"
                + " restart, join another column to them, as in --columns signal_id=day+signal_id");
      }
    }
  }
}
