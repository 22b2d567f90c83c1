package org.punctum.datasets.intensity;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.LongSummaryStatistics;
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
  private final List<KeyReader> id;
  private final KeyReader mask;
  private final KeyReader offset;
  private final KeyReader height;
  private final KeyReader width;
  private @Nullable ListCursor values;

  IntensityRows(ParquetSource source, IntensityColumns columns, int rowGroup) {
    this.source = source;
    this.columns = columns;
    this.rowGroup = rowGroup;
    id = columns.id.stream().map(part -> reader(Optional.of(part))).toList();
    mask = reader(Optional.of(columns.mask));
    offset = reader(columns.offset);
    height = reader(columns.height);
    width = reader(columns.width);
  }

  /**
   * Returns the row's id. Several columns are joined by slashes, which are escaped in all but the
   * last so that different values never give one id.
   */
  public String id(long row) {
    Object joined = id.get(id.size() - 1).at(row);
    for (int i = id.size() - 2; i >= 0 && joined != null; i--) {
      Object part = id.get(i).at(row);
      joined =
          part == null
              ? null
              : part.toString().replace("%", "%25").replace("/", "%2F") + "/" + joined;
    }
    return Objects.toString(joined, Columns.MISSING_ID);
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

  /**
   * Returns the shape of the row's signal, or null if nothing gives it. The columns height and
   * width come first, then the shape of the row's own array, and last the one that the user gave.
   */
  public @Nullable Shape shape(long row) {
    Shape stated = statedShape(row);
    Shape array = arrayShape(row);
    // Where there are offsets, an array may be only some lines of its frame.
    if (stated == null && (array == null || columns.offset.isPresent())) {
      stated = columns.givenShape();
    }
    if (array == null) {
      return stated;
    }
    if (stated == null && offset(row) > 0) {
      throw new Rejection("its rows hold parts of frames; give height and width, or --shape");
    }
    boolean isLine = array.height() == 1 || array.width() == 1;
    if (stated != null && !isLine && stated.width() != array.width()) {
      throw new Rejection("a row holds a " + array + " array, but the shape is " + stated);
    }
    return stated == null ? array : stated;
  }

  private @Nullable Shape arrayShape(long row) {
    if (columns.intensity.depth() < 2) {
      return columns.tensor.map(TensorFrame::shape).orElse(null);
    }
    LongSummaryStatistics lines = cursor(row).skipInnerLists();
    if (lines.getMin() != lines.getMax()) {
      throw new Rejection(
          "the lines of a frame differ in length, from %d to %d values"
              .formatted(lines.getMin(), lines.getMax()));
    }
    return lines.getMax() == 0 ? null : new Shape(lines.getCount(), lines.getMax());
  }

  private @Nullable Shape statedShape(long row) {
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

  /** Returns the row's intensities in row-major order, until another row is asked for. */
  public FrameAssembler.Source values(long row) {
    ListCursor cursor = cursor(row);
    if (columns.tensor.filter(TensorFrame::transposed).isEmpty()) {
      return cursor::read;
    }
    Shape shape = columns.tensor.get().shape();
    // A frame is not allocated for a shape that the whole row group could not fill.
    return shape.pixels() > source.valueCount(rowGroup, columns.intensity)
        ? (into, at, max) -> 0
        : new TransposedRow(cursor, shape);
  }

  /** Counts the row's intensities. */
  long length(long row) {
    return cursor(row).skipRest();
  }

  private ListCursor cursor(long row) {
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
