package org.punctum.udfs.sql;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.stream.LongStream;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * The same part of every frame of a signal, put together from SQL rows in any order.
 *
 * @param shape as the rows state it, if they do
 */
public record RowFrames(Optional<Shape> shape, long offset, List<Samples> masks) {

  /** Throws a {@link Rejection} if rows are missing or disagree. There must be at least one. */
  public static RowFrames of(List<IntensityRow> rows, int masks) {
    if (rows.stream().map(IntensityRow::shape).distinct().count() > 1) {
      throw new Rejection("its rows give it more than one shape");
    }
    long offset = rows.stream().mapToLong(IntensityRow::offset).min().orElseThrow();
    long end =
        rows.stream().mapToLong(row -> row.offset() + row.intensity().length()).max().orElse(0);
    long values = rows.stream().mapToLong(row -> row.intensity().length()).sum();
    if (offset < 0 || end <= offset || end - offset > values) {
      throw new Rejection(
          "its rows hold " + values + " values, at offsets " + offset + " to " + end);
    }
    boolean wide = rows.stream().anyMatch(row -> row.intensity().precision() == Precision.DOUBLE);
    List<Samples> frames = new ArrayList<>();
    for (long mask : maskNumbers(rows, masks)) {
      Samples frame = (wide ? Precision.DOUBLE : Precision.FLOAT).allocate((int) (end - offset));
      fill(frame, offset, mask, rows);
      frames.add(frame);
    }
    return new RowFrames(Optional.ofNullable(rows.get(0).shape()), offset, frames);
  }

  /** Returns the signal's shape, or throws a {@link Rejection} unless these frames are whole. */
  public Shape wholeShape(Setup setup) {
    if (offset != 0) {
      throw new Rejection("its frames are missing up to offset " + offset);
    }
    Shape whole = shape.orElseGet(() -> Geometry.shapeOfLine(setup, length()));
    long needed = Geometry.of(setup, whole).blocks();
    if (length() != needed) {
      throw new Rejection(
          "its frames have %s values, and the shape %s needs %s"
              .formatted(length(), whole, needed));
    }
    return whole;
  }

  int length() {
    return masks.get(0).length();
  }

  /** Masks count from 1, or from 0 if there is a mask 0. Unknown steps may be of any number. */
  private static long[] maskNumbers(List<IntensityRow> rows, int masks) {
    LongSummaryStatistics seen = rows.stream().mapToLong(IntensityRow::mask).summaryStatistics();
    long first = seen.getMin() == 0 ? 0 : 1;
    long last = first - 1 + (masks > 0 ? masks : MaskSet.MAX_COUNT);
    if (seen.getMin() < first || seen.getMax() > last) {
      throw new Rejection(
          "its masks go from %s to %s, and should go from %s to %s"
              .formatted(seen.getMin(), seen.getMax(), first, last));
    }
    return LongStream.rangeClosed(first, masks > 0 ? last : seen.getMax()).toArray();
  }

  private static void fill(Samples frame, long offset, long mask, List<IntensityRow> rows) {
    List<IntensityRow> inOrder =
        rows.stream()
            .filter(row -> row.mask() == mask)
            .sorted(Comparator.comparingLong(IntensityRow::offset))
            .toList();
    int filled = 0;
    for (IntensityRow row : inOrder) {
      int start = (int) (row.offset() - offset);
      if (start > filled) {
        break;
      }
      Samples segment = row.intensity();
      for (int at = start; at < Math.min(filled, start + segment.length()); at++) {
        double earlier = frame.get(at);
        double later = segment.get(at - start);
        if (earlier != later && (Double.isFinite(earlier) || Double.isFinite(later))) {
          throw new Rejection("two rows of mask " + mask + " disagree at offset " + (offset + at));
        }
      }
      segment.copyTo(0, frame, start, segment.length());
      filled = Math.max(filled, start + segment.length());
    }
    if (filled < frame.length()) {
      throw new Rejection("mask " + mask + " is missing at offset " + (offset + filled));
    }
  }
}
