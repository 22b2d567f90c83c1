package org.punctum.job.compare;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.table.SignalSegment;

/**
 * A segment of the truth or of the result that lies within one cell. Cells cut every signal at the
 * same offsets, so that both tables' pixels meet however their rows are cut.
 */
record CellSegment(
    boolean isTruth, String signalId, Shape shape, long offset, ComplexSamples values)
    implements Serializable {
  /** Small enough that hashing spreads the cells evenly over tasks. */
  static final int CELL_PIXELS = 1 << 14;

  /** One cell of one signal. */
  record Cell(String signalId, long number) {}

  static List<CellSegment> of(boolean isTruth, SignalSegment segment) {
    List<CellSegment> segments = new ArrayList<>();
    int length = segment.values().length();
    for (int at = 0, count; at < length; at += count) {
      long offset = segment.offset() + at;
      count = (int) Math.min(length - at, CELL_PIXELS - offset % CELL_PIXELS);
      ComplexSamples values =
          count == length ? segment.values() : segment.values().slice(at, count);
      segments.add(new CellSegment(isTruth, segment.signalId(), segment.shape(), offset, values));
    }
    return segments;
  }

  Cell cell() {
    return new Cell(signalId, offset / CELL_PIXELS);
  }

  int startInCell() {
    return (int) (offset % CELL_PIXELS);
  }
}
