package org.punctum.datasets.parquet;

import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads a scalar column of one row group, row after row. */
public final class ScalarCursor implements AutoCloseable {
  private static final int LONGEST_LIST = 1 << 16;

  private final ChunkReader chunk;
  private final Consumer<ChunkReader> closer;

  ScalarCursor(ChunkReader chunk, Consumer<ChunkReader> closer) {
    this.chunk = chunk;
    this.closer = closer;
  }

  /** Returns the next row's value, as the class that its {@link ColumnType.Kind} names. */
  public @Nullable Object next() {
    try {
      FormatFault.check(chunk.entries() > 0, "it has fewer rows than the footer says");
      boolean present = chunk.level() == chunk.column().valueLevel();
      chunk.takeLevels(1);
      return present ? PlainValues.read(chunk.leaf(), chunk.values()) : null;
    } catch (IOException | RuntimeException e) {
      throw chunk.fault(e);
    }
  }

  Column column() {
    return chunk.column().column();
  }

  /** Returns all that the next row has of a field within structs, lists or maps. */
  List<@Nullable Object> nextAll() {
    List<@Nullable Object> all = new ArrayList<>(1);
    try {
      do {
        FormatFault.check(chunk.entries() > 0, "it has fewer rows than the footer says");
        FormatFault.check(all.size() < LONGEST_LIST, "a list is impossibly long");
        chunk.repetitions().consume(chunk.repetitions().run(1));
        int level = chunk.level();
        Object value = next();
        if (level >= chunk.column().slotLevel()) {
          all.add(value);
        }
      } while (chunk.entries() > 0 && chunk.repetitions().peek() != 0);
      return all;
    } catch (IOException | RuntimeException e) {
      throw chunk.fault(e);
    }
  }

  /** Passes rows without decoding them. */
  public void skip(long rows) {
    try {
      for (long left = rows; left > 0; ) {
        FormatFault.check(chunk.entries() > 0, "it has fewer rows than the footer says");
        boolean present = chunk.level() == chunk.column().valueLevel();
        int count = chunk.takeLevels((int) Math.min(left, chunk.entries()));
        chunk.passValues(present ? count : 0);
        left -= count;
      }
    } catch (IOException | RuntimeException e) {
      throw chunk.fault(e);
    }
  }

  /** Completes the check of the last page that was read, so it may find the file corrupt. */
  @Override
  public void close() {
    closer.accept(chunk);
  }

  static String text(Object value) {
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }
}
