package org.punctum.datasets.intensity;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.ScalarCursor;

/**
 * Reads one scalar column of a row group by row number. It reads nothing until it is asked, and
 * moving forward is cheap.
 */
final class KeyReader implements AutoCloseable {
  private final ParquetSource source;
  private final int rowGroup;
  private final @Nullable TableColumn field;
  private @Nullable ScalarCursor cursor;
  private long lastRow = -1;
  private @Nullable Object lastValue;

  KeyReader(ParquetSource source, int rowGroup, Optional<TableColumn> field) {
    this.source = source;
    this.rowGroup = rowGroup;
    this.field = field.orElse(null);
  }

  /** Returns null for a null, and for a field that the file lacks. */
  @Nullable Object at(long row) {
    if (!(field instanceof TableColumn.Stored stored)) {
      return field instanceof TableColumn.Folder folder ? folder.value() : null;
    }
    if (row != lastRow) {
      if (cursor == null || row < lastRow) {
        close();
        cursor = source.scalars(rowGroup, stored.column());
        lastRow = -1;
      }
      cursor.skip(row - lastRow - 1);
      lastValue = cursor.next();
      lastRow = row;
    }
    return lastValue;
  }

  /** Returns null for a null, and rejects the row's signal for a fraction or an absurd number. */
  @Nullable Long integerAt(long row) {
    Object value = at(row);
    if (value == null || value instanceof Long) {
      return (Long) value;
    }
    if (!(value instanceof Number number)) {
      return Long.valueOf(value.toString());
    }
    double real = number.doubleValue();
    if (Double.isNaN(real)) {
      return null;
    }
    if (real != Math.rint(real) || Math.abs(real) > 0x1p53) {
      String name = field == null ? "" : field.name();
      throw new Rejection("a row has " + name + " " + value + ", which is not a usable integer");
    }
    return (long) real;
  }

  @Override
  public void close() {
    if (cursor != null) {
      cursor.close();
    }
  }
}
