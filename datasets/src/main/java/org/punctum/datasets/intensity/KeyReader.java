package org.punctum.datasets.intensity;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.ScalarCursor;

/**
 * Reads one scalar column of a row group by row number. It reads nothing until it is asked, and
 * moving forward is cheap.
 */
final class KeyReader implements AutoCloseable {
  /** Nothing, a number such as {@code 2} or {@code 2.0}, or a name such as {@code mask_2}. */
  private static final Pattern NUMBER =
      Pattern.compile(
          "\\h*+(?:(?<plain>[+-]?\\d{1,18})(?:\\.0*)?|\\p{L}[\\p{L}\\h_-]*+(?<named>\\d{1,18}))?\\h*");

  private static final int LONGEST_SHOWN = 40;

  private final ParquetSource source;
  private final int rowGroup;
  private final @Nullable TableColumn field;
  private @Nullable ScalarCursor cursor;
  private long lastRow = -1;
  private @Nullable Object lastValue;
  private @Nullable Object lastText;
  private @Nullable Long lastNumber;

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

  /**
   * Returns null for a null, and rejects the row's signal for a fraction, an absurd number or text
   * that is no number.
   */
  @Nullable Long integerAt(long row) {
    Object value = at(row);
    if (value == null || value instanceof Long) {
      return (Long) value;
    }
    if (!(value instanceof Number number)) {
      if (!value.equals(lastText)) {
        lastNumber = parse(value.toString());
        lastText = value;
      }
      return lastNumber;
    }
    double real = number.doubleValue();
    if (Double.isNaN(real)) {
      return null;
    }
    if (real != Math.rint(real) || Math.abs(real) > 0x1p53) {
      throw unusable(value.toString());
    }
    return (long) real;
  }

  private @Nullable Long parse(String text) {
    Matcher number = NUMBER.matcher(text);
    if (!number.matches()) {
      throw unusable("'" + StringUtils.abbreviate(text, LONGEST_SHOWN) + "'");
    }
    String digits = number.group("plain") != null ? number.group("plain") : number.group("named");
    return digits == null ? null : Long.valueOf(digits);
  }

  private Rejection unusable(String value) {
    String name = field == null ? "" : field.name();
    return new Rejection("a row has " + name + " " + value + ", which is not a usable integer");
  }

  @Override
  public void close() {
    if (cursor != null) {
      cursor.close();
    }
  }
}
