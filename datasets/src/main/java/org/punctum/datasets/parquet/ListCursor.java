package org.punctum.datasets.parquet;

import java.io.IOException;
import java.util.LongSummaryStatistics;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;

/**
 * Reads the numbers of a list column in one row group, a row at a time and any part of a row at a
 * time. A column of plain numbers reads as lists of one, and a list of lists as one flat list. Call
 * {@link #seek} before each row.
 */
public final class ListCursor implements AutoCloseable {
  /** The repetition level of a value that continues an inner list. */
  private static final int SAME_INNER_LIST = 2;

  private final ChunkReader chunk;
  private final long rows;
  private final Consumer<ChunkReader> closer;
  private final int listLevel;
  private final int slotLevel;
  private final int valueLevel;
  private long row = -1;

  /** Whether the entry that begins the current row is still to be consumed. */
  private boolean atRowStart;

  private boolean isNull;

  ListCursor(ChunkReader chunk, long rows, Consumer<ChunkReader> closer) {
    this.chunk = chunk;
    this.rows = rows;
    this.closer = closer;
    this.listLevel = chunk.column().listLevel();
    this.slotLevel = chunk.column().slotLevel();
    this.valueLevel = chunk.column().valueLevel();
  }

  /**
   * Moves to the start of a row, counted from 0 in the row group. Going forward decodes only the
   * levels on the way, or none with a page index. Going back restarts from the row's page, or
   * without an index from the row group's first.
   */
  public void seek(long target) {
    Objects.checkIndex(target, rows);
    try {
      if (target != row + 1 && !(target == row && atRowStart)) {
        long firstRow = chunk.jumpTowards(target, row);
        if (firstRow >= 0) {
          row = firstRow - 1;
          atRowStart = false;
        }
      }
      while (row < target) {
        advance(null, 0, Long.MAX_VALUE);
        FormatFault.check(chunk.entries() > 0, "it has fewer rows than the footer says");
        FormatFault.check(chunk.repetitions().peek() == 0, "a page begins within a row");
        row++;
        atRowStart = true;
        passSingleEntryRows(target);
      }
      isNull = chunk.level() < listLevel - 1;
    } catch (IOException | RuntimeException e) {
      throw chunk.fault(e);
    }
  }

  /** Tells a null list from an empty one. A null in a plain column reads as one NaN instead. */
  public boolean isNull() {
    return isNull;
  }

  /**
   * Reads the row's next values, converted to the target's precision, with NaN for null. Returns
   * {@code max}, or fewer if the row ends first.
   */
  public int read(Samples into, int at, int max) {
    Objects.checkFromIndexSize(at, max, into.length());
    return (int) checkedAdvance(into, at, max);
  }

  /** Passes the row's next values. Returns {@code max}, or fewer if the row ends first. */
  public long skip(long max) {
    return checkedAdvance(null, 0, max);
  }

  /** Passes the rest of the row, decoding only its levels, and returns how many values it had. */
  public long skipRest() {
    return skip(Long.MAX_VALUE);
  }

  /**
   * Passes a whole row of a list of lists, and returns the lengths of its inner lists. A null one
   * has the length 0, and a row that is null or empty has one such.
   */
  public LongSummaryStatistics skipInnerLists() {
    LongSummaryStatistics lengths = new LongSummaryStatistics();
    try {
      while (rowContinues()) {
        long length = takeRun(null, 0, 1);
        while (rowContinues() && chunk.repetitions().peek() == SAME_INNER_LIST) {
          length += takeRun(null, 0, Long.MAX_VALUE);
        }
        lengths.accept(length);
      }
      return lengths;
    } catch (IOException | RuntimeException e) {
      throw chunk.fault(e);
    }
  }

  /** Returns the memory held now: about 1 MB, unless the page is of a kind that cannot stream. */
  public long bufferedBytes() {
    return chunk.bufferedBytes();
  }

  /** Completes the check of the last page that was read, so it may find the file corrupt. */
  @Override
  public void close() {
    closer.accept(chunk);
  }

  private long checkedAdvance(@Nullable Samples into, int at, long max) {
    if (row < 0) {
      throw new IllegalStateException("seek to a row first");
    }
    try {
      return advance(into, at, max);
    } catch (IOException | RuntimeException e) {
      throw chunk.fault(e);
    }
  }

  private long advance(@Nullable Samples into, int at, long max) throws IOException {
    long done = 0;
    while (done < max && rowContinues()) {
      done += takeRun(into, into == null ? 0 : at + (int) done, max - done);
    }
    return done;
  }

  /** Consumes up to {@code max} entries of one repetition level, and counts the values. */
  private int takeRun(@Nullable Samples into, int at, long max) throws IOException {
    int limit = (int) Math.min(max, chunk.entries());
    int entries = atRowStart ? 1 : chunk.repetitions().run(limit);
    FormatFault.check(atRowStart || chunk.level() >= listLevel, "a list has impossible levels");
    chunk.repetitions().consume(entries);
    atRowStart = false;
    return take(into, at, entries);
  }

  private boolean rowContinues() throws IOException {
    if (atRowStart) {
      return true;
    }
    if (slotLevel == 0 || (chunk.isAtPageEnd() && chunk.hasPageIndex()) || chunk.entries() == 0) {
      return false;
    }
    boolean continues = chunk.repetitions().peek() != 0;
    FormatFault.check(continues ? row >= 0 : row < rows - 1, "its rows do not match the footer");
    return continues;
  }

  /** Consumes entries whose repetition levels are consumed, and returns how many were values. */
  private int take(@Nullable Samples into, int at, int entries) {
    int done = 0;
    for (int left = entries; left > 0; ) {
      int level = chunk.level();
      int count = chunk.takeLevels(left);
      left -= count;
      if (level < slotLevel) {
        continue;
      }
      if (into == null) {
        chunk.passValues(level == valueLevel ? count : 0);
      } else if (level == valueLevel) {
        PlainValues.readNumbers(chunk.leaf(), chunk.values(), into, at + done, count);
      } else {
        for (int i = 0; i < count; i++) {
          into.set(at + done + i, Double.NaN);
        }
      }
      done += count;
    }
    return done;
  }

  /** At a row's start, passes in one step the rows that are followed at once by another. */
  private void passSingleEntryRows(long target) throws IOException {
    if (row < target) {
      int limit = (int) Math.min(target - row + 1, chunk.entries());
      int passed = chunk.repetitions().run(limit) - 1;
      chunk.repetitions().consume(passed);
      take(null, 0, passed);
      row += passed;
    }
  }
}
