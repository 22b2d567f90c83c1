package org.punctum.datasets.table;

import java.util.List;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.jspecify.annotations.Nullable;
import org.punctum.core.diagnostics.Unchecked;
import org.punctum.core.solve.FittedFigures;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.Status;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;

/** Streams a file of a quality table. Only the columns that are asked for are read. */
public final class QualityReader implements AutoCloseable {
  private final RowCursor rows;
  private final List<Column> columns;

  private QualityReader(ParquetSource source) {
    this.rows = new RowCursor(source, 0, source.rowGroups());
    this.columns = source.columns();
    rows.require("quality", List.of(Columns.SIGNAL_ID, QualityColumn.STATUS.columnName()));
  }

  public static QualityReader open(Configuration conf, TableFile file) {
    ParquetSource source = ParquetSource.open(conf, file);
    try {
      return new QualityReader(source);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  /** Returns all the columns. Those carried from the input follow the fingerprint. */
  public List<Column> columns() {
    return columns;
  }

  /** Moves to the next signal, and tells whether there is one. */
  public boolean nextRow() {
    return rows.next();
  }

  public String signalId() {
    return value(Columns.SIGNAL_ID) == null ? Columns.MISSING_ID : rows.text(Columns.SIGNAL_ID);
  }

  public Status status() {
    String label = rows.text(QualityColumn.STATUS.columnName());
    for (Status status : Status.values()) {
      if (status.label().equals(label)) {
        return status;
      }
    }
    throw rows.refusal("has the unknown status " + label);
  }

  public @Nullable String reason() {
    return value(QualityColumn.REASON.columnName()) instanceof String reason ? reason : null;
  }

  /** Returns a figure or a count, or NaN where it is unknown. */
  public double number(QualityColumn column) {
    return value(column.columnName()) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** Returns null for a row that format 1 wrote. */
  public @Nullable String fileKeys() {
    return value(Columns.INPUT_FILE_KEYS) instanceof String keys ? keys : null;
  }

  /** Returns what could not be checked. Results of format 1 do not say. */
  public List<String> unchecked() {
    return value(QualityColumn.UNCHECKED.columnName()) instanceof String checks
        ? List.of(checks.split(Unchecked.SEPARATOR))
        : List.of();
  }

  /** Returns what was estimated or fitted, by name. */
  public Map<String, String> fittedFigures() {
    return FittedFigures.of(column -> value(column.columnName()));
  }

  public long fingerprint() {
    return rows.integer(Columns.INPUT_FINGERPRINT);
  }

  /** Returns any column's value as a scalar cursor gives it; null also if there is no column. */
  public @Nullable Object value(String column) {
    return rows.value(column);
  }

  @Override
  public void close() {
    rows.close();
  }
}
