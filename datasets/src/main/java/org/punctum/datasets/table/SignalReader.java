package org.punctum.datasets.table;

import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ListCursor;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;

/**
 * Streams a file of a signals or truth table. Pixels are read only for the rows that want them.
 *
 * <pre>{@code
 * while (reader.nextRow()) {
 *   for (SignalSegment segment = reader.nextSegment(); segment != null; segment = reader.nextSegment()) { ... }
 * }
 * }</pre>
 */
public final class SignalReader implements AutoCloseable {
  private final RowCursor rows;
  private final Column re;
  private final Column im;
  private final @Nullable Column variance;
  private final @Nullable Column mean;
  private @Nullable Row row;
  private @Nullable Samples scratch;

  private SignalReader(ParquetSource source, RowCursor rows) {
    this.rows = rows;
    rows.require(
        "signals",
        List.of(Columns.SIGNAL_ID, Columns.HEIGHT, Columns.WIDTH, Columns.RE, Columns.IM));
    re = numbers(source, Columns.RE);
    im = numbers(source, Columns.IM);
    variance = source.column(Columns.VARIANCE).filter(Column::isNumeric).orElse(null);
    mean = source.column(Columns.MEAN).filter(Column::isNumeric).orElse(null);
  }

  public static SignalReader open(Configuration conf, TableFile file) {
    return open(conf, file, 0, Integer.MAX_VALUE);
  }

  /** Opens the row groups from {@code firstGroup} up to, but without, {@code endGroup}. */
  public static SignalReader open(
      Configuration conf, TableFile file, int firstGroup, int endGroup) {
    ParquetSource source = ParquetSource.open(conf, file);
    try {
      return new SignalReader(source, new RowCursor(source, firstGroup, endGroup));
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  public Precision precision() {
    return im.precision() == Precision.DOUBLE ? Precision.DOUBLE : re.precision();
  }

  public boolean hasVariance() {
    return variance != null;
  }

  public boolean hasMean() {
    return mean != null;
  }

  /** Moves to the next row, and tells whether there is one. */
  public boolean nextRow() {
    row = null;
    return rows.next();
  }

  public String signalId() {
    return rows.text(Columns.SIGNAL_ID);
  }

  public Shape shape() {
    try {
      return new Shape(rows.integer(Columns.HEIGHT), rows.integer(Columns.WIDTH));
    } catch (Rejection e) {
      throw rows.refusal("has a signal " + signalId() + " for which " + e.getMessage());
    }
  }

  /** Returns where the row starts in its signal. */
  public long offset() {
    return rows.value(Columns.OFFSET) == null ? 0 : rows.integer(Columns.OFFSET);
  }

  /**
   * Returns up to {@link Columns#LONGEST_SEGMENT} more pixels of the row in new arrays, or null.
   */
  public @Nullable SignalSegment nextSegment() {
    if (row == null) {
      row = new Row();
    }
    return row.nextSegment();
  }

  @Override
  public void close() {
    rows.close();
  }

  private Column numbers(ParquetSource source, String name) {
    return source
        .column(name)
        .filter(Column::isNumeric)
        .orElseThrow(() -> rows.refusal("has a column " + name + " that does not hold numbers"));
  }

  private Samples scratch(int length) {
    if (scratch == null || scratch.length() < length) {
      scratch = precision().allocate(length);
    }
    return scratch;
  }

  private final class Row {
    private final Shape shape = shape();
    private final ListCursor real = rows.list(re);
    private final ListCursor imaginary = rows.list(im);
    private final @Nullable ListCursor variances = variance == null ? null : rows.list(variance);
    private final @Nullable ListCursor means = mean == null ? null : rows.list(mean);
    private long offset = offset();

    @Nullable SignalSegment nextSegment() {
      long room = offset < 0 ? 0 : Math.max(0, shape.pixels() - offset);
      int most = (int) Math.min(room, Columns.LONGEST_SEGMENT);
      Samples buffer = scratch(most);
      int count = real.read(buffer, 0, most);
      if (count == 0) {
        check(real.skip(1) == 0, "values outside its shape " + shape);
        check(imaginary.skip(1) == 0, "re and im of different lengths");
        return null;
      }
      Samples imaginaryPart = precision().allocate(count);
      check(imaginary.read(imaginaryPart, 0, count) == count, "re and im of different lengths");
      ComplexSamples values = new ComplexSamples(buffer.slice(0, count), imaginaryPart);
      SignalSegment segment =
          new SignalSegment(
              signalId(),
              shape,
              offset,
              values,
              optional(variances, count, "variances"),
              optional(means, count, "means"));
      offset += count;
      return segment;
    }

    private @Nullable Samples optional(@Nullable ListCursor list, int count, String name) {
      if (list == null || list.isNull()) {
        return null;
      }
      Samples values = precision().allocate(count);
      check(list.read(values, 0, count) == count, "fewer " + name + " than pixels");
      return values;
    }

    private void check(boolean sound, String problem) {
      if (!sound) {
        throw rows.refusal("gives the signal " + signalId() + " " + problem);
      }
    }
  }
}
