package org.punctum.datasets.table;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ListCursor;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.ScalarCursor;
import org.punctum.datasets.parquet.UnreadableFile;

/** Walks the rows of some row groups, and reads a column only when its value is asked for. */
final class RowCursor implements AutoCloseable {
  private final ParquetSource source;
  private final int endGroup;
  private final Map<String, Scalars> scalars = new HashMap<>();
  private final Map<Column, ListCursor> lists = new HashMap<>();
  private int group;
  private long row = -1;

  RowCursor(ParquetSource source, int firstGroup, int endGroup) {
    this.source = source;
    this.group = firstGroup;
    this.endGroup = Math.min(endGroup, source.rowGroups());
  }

  boolean next() {
    row++;
    while (group < endGroup && row >= source.rows(group)) {
      closeCursors();
      group++;
      row = 0;
    }
    return group < endGroup;
  }

  /** Refuses a file without these columns. A partition folder's name may stand for a scalar. */
  void require(String table, List<String> names) {
    for (String name : names) {
      if (source.column(name).isEmpty() && partitionValue(name) == null) {
        String found =
            source.columns().stream().map(Column::toString).collect(Collectors.joining(", "));
        throw refusal("is not a " + table + " table: it has no column " + name + ", only " + found);
      }
    }
  }

  /** Returns the current row's value, or null if the file has no such column. */
  @Nullable Object value(String name) {
    return scalars.computeIfAbsent(name, Scalars::new).current();
  }

  String text(String name) {
    Object value = value(name);
    if (value == null) {
      throw refusal("has a row whose " + name + " is null");
    }
    return value instanceof BigDecimal decimal ? decimal.toPlainString() : value.toString();
  }

  long integer(String name) {
    try {
      return value(name) instanceof Long integer
          ? integer
          : new BigDecimal(text(name)).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw refusal("has the " + name + " " + text(name) + ", which should be a whole number");
    }
  }

  /** Returns a cursor at the start of the current row. */
  ListCursor list(Column column) {
    ListCursor cursor = lists.computeIfAbsent(column, c -> source.lists(group, c));
    cursor.seek(row);
    return cursor;
  }

  UnreadableFile refusal(String problem) {
    return UnreadableFile.because(source.file().path(), problem + ".");
  }

  @Override
  public void close() {
    source.close();
  }

  private void closeCursors() {
    scalars.values().forEach(Scalars::close);
    lists.values().forEach(ListCursor::close);
    scalars.clear();
    lists.clear();
  }

  private @Nullable String partitionValue(String name) {
    return source.file().partition().entrySet().stream()
        .filter(folder -> folder.getKey().toLowerCase(Locale.ROOT).equals(name))
        .map(Map.Entry::getValue)
        .findFirst()
        .orElse(null);
  }

  private final class Scalars {
    private final @Nullable ScalarCursor cursor;
    private @Nullable Object value;
    private long valueRow = -1;

    Scalars(String name) {
      Optional<Column> column = source.column(name);
      if (column.isPresent() && !column.get().isScalar()) {
        throw refusal("has the column " + column.get() + ", which should hold one value a row");
      }
      cursor = column.map(present -> source.scalars(group, present)).orElse(null);
      value = partitionValue(name);
    }

    @Nullable Object current() {
      if (cursor != null && valueRow < row) {
        cursor.skip(row - valueRow - 1);
        value = cursor.next();
        valueRow = row;
      }
      return value;
    }

    void close() {
      if (cursor != null) {
        cursor.close();
      }
    }
  }
}
