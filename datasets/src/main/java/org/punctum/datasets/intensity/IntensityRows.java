package org.punctum.datasets.intensity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.ListCursor;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.table.Columns;

/**
 * The rows of one row group. Only the columns that are asked for are read, and going forward is
 * cheap. A key that makes no sense throws a {@link Rejection} of the row's signal.
 */
public final class IntensityRows implements AutoCloseable {
  private final ParquetSource source;
  private final IntensityColumns columns;
  private final int rowGroup;
  private final List<KeyReader> readers = new ArrayList<>();
  private final Map<String, KeyReader> carried = new HashMap<>();
  private final KeyReader id;
  private final KeyReader mask;
  private final KeyReader offset;
  private final KeyReader height;
  private final KeyReader width;
  private @Nullable ListCursor values;

  IntensityRows(ParquetSource source, IntensityColumns columns, int rowGroup) {
    this.source = source;
    this.columns = columns;
    this.rowGroup = rowGroup;
    id = reader(Optional.of(columns.id));
    mask = reader(Optional.of(columns.mask));
    offset = reader(columns.offset);
    height = reader(columns.height);
    width = reader(columns.width);
  }

  public String id(long row) {
    return Objects.toString(id.at(row), Columns.MISSING_ID);
  }

  public long mask(long row) {
    Long number = mask.integerAt(row);
    if (number == null) {
      throw new Rejection("a row has no mask number");
    }
    return number;
  }

  public long offset(long row) {
    long start = Objects.requireNonNullElse(offset.integerAt(row), 0L);
    if (start < 0 || start >= Shape.MAX_PIXELS) {
      throw new Rejection("a row has the offset " + start + "; offsets run from 0 to below 2^40");
    }
    return start;
  }

  /** Returns null if the row states no shape. */
  public @Nullable Shape shape(long row) {
    Long rows = height.integerAt(row);
    Long columnCount = width.integerAt(row);
    if (rows == null && columnCount == null) {
      return null;
    }
    if (rows == null || columnCount == null) {
      throw new Rejection("a row has only one of height and width; give both or neither");
    }
    return new Shape(rows, columnCount);
  }

  /** Returns the value of another column, or null if this file lacks it. */
  public @Nullable Object carried(String column, long row) {
    return carried
        .computeIfAbsent(column, name -> reader(columns.find(name).filter(TableColumn::isScalar)))
        .at(row);
  }

  /** Returns a cursor at the row's first intensity. */
  public ListCursor values(long row) {
    if (values == null) {
      values = source.lists(rowGroup, columns.intensity);
    }
    values.seek(row);
    return values;
  }

  public long bufferedBytes() {
    return values == null ? 0 : values.bufferedBytes();
  }

  @Override
  public void close() {
    readers.forEach(KeyReader::close);
    if (values != null) {
      values.close();
    }
  }

  private KeyReader reader(Optional<TableColumn> field) {
    KeyReader reader = new KeyReader(source, rowGroup, field);
    readers.add(reader);
    return reader;
  }
}
