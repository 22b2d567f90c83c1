package org.punctum.job.gather;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.intensity.FrameAssembler;
import org.punctum.datasets.intensity.IntensityRows;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.OpenRowGroups;

/** Streams the wanted rows of a task's row groups as parcels, a piece of a row at a time. */
final class Dispatcher implements Iterator<Parcel> {
  /** Asks for a signal's rows within a span. */
  record Order(TilePlacement signal, RowSpan span) implements Serializable {}

  private record Wanted(TilePlacement signal, IndexMap blockOf) {}

  private final OpenRowGroups table;
  private final int firstMask;
  private final Map<String, Wanted> wanted = new HashMap<>();
  private final Iterator<RowSpan> spans;
  private final Outbox outbox;
  private final Samples piece;
  private RowSpan span = new RowSpan(0, 0, 0, true);
  private long nextRow;
  private @Nullable Row row;
  private boolean finished;

  Dispatcher(Iterator<Order> orders, OpenRowGroups table, Tiling tiling, int firstMask) {
    this.table = table;
    this.firstMask = firstMask;
    Map<Integer, RowSpan> spanOfGroup = new TreeMap<>();
    orders.forEachRemaining(
        order -> {
          TilePlacement signal = order.signal();
          wanted.computeIfAbsent(
              signal.signal().id(),
              id -> new Wanted(signal, tiling.blockOfPosition(signal.signal())));
          spanOfGroup.merge(order.span().group(), order.span(), Dispatcher::covering);
        });
    spans = spanOfGroup.values().iterator();
    outbox = new Outbox(tiling.precision());
    piece = tiling.precision().allocate(Parcel.MOST_VALUES);
  }

  @Override
  public boolean hasNext() {
    while (outbox.full().isEmpty() && !finished) {
      step();
    }
    return !outbox.full().isEmpty();
  }

  @Override
  public Parcel next() {
    if (!hasNext()) {
      throw new NoSuchElementException();
    }
    return outbox.full().remove();
  }

  private void step() {
    if (row != null) {
      row = row.dispatchPiece() ? row : null;
    } else if (nextRow < span.end()) {
      IntensityRows rows = table.rows(span.group());
      Wanted signal = wanted.get(rows.id(nextRow));
      row = signal == null ? null : new Row(signal, rows, nextRow);
      nextRow++;
    } else if (spans.hasNext()) {
      span = spans.next();
      nextRow = span.first();
    } else {
      table.close();
      outbox.sealAll();
      finished = true;
    }
  }

  private static RowSpan covering(RowSpan a, RowSpan b) {
    return new RowSpan(a.group(), Math.min(a.first(), b.first()), Math.max(a.end(), b.end()), true);
  }

  /** A row that is being read. */
  private final class Row {
    private final Wanted target;
    private final int maskNumber;
    private final long offset;
    private final FrameAssembler.Source values;
    private long position;

    Row(Wanted target, IntensityRows rows, long index) {
      this.target = target;
      maskNumber = (int) rows.mask(index);
      offset = rows.offset(index);
      values = rows.values(index)::read;
      position = offset;
    }

    /** Tells whether more of the row may follow. */
    boolean dispatchPiece() {
      TilePlacement signal = target.signal();
      int count = values.read(piece, 0, piece.length());
      if (position + count > signal.blocks()) {
        outbox.fail(
            signal, FrameAssembler.overrun(maskNumber, offset, signal.blocks()).getMessage());
        return false;
      }
      outbox.add(signal, target.blockOf(), maskNumber - firstMask, position, piece, count);
      position += count;
      return count == piece.length();
    }
  }
}
