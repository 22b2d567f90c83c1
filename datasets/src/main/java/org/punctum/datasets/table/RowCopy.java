package org.punctum.datasets.table;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ListCursor;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSink;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;

/** Copies some signals' rows from files that Punctum wrote to a new one, a row at a time. */
public final class RowCopy {
  private static final long ROW_GROUP_BYTES = 8 << 20;

  private final ParquetSource source;
  private final RowCursor rows;
  private final ParquetSink sink;
  private Samples buffer = Precision.FLOAT.allocate(0);

  private RowCopy(ParquetSource source, ParquetSink sink) {
    this.source = source;
    this.rows = new RowCursor(source, 0, source.rowGroups());
    this.sink = sink;
  }

  /**
   * Returns how many rows were copied.
   *
   * @param schema as wide as the files' or wider; columns that a file lacks are null
   */
  public static long copy(
      Configuration conf,
      List<TableFile> from,
      Path to,
      FileSchema schema,
      Predicate<String> keepsId) {
    long copied = 0;
    try (ParquetSink sink = ParquetSink.create(conf, to, schema.fields(), ROW_GROUP_BYTES)) {
      for (TableFile file : from) {
        try (ParquetSource source = ParquetSource.open(conf, file)) {
          copied += new RowCopy(source, sink).copyRows(schema, keepsId);
        }
      }
    }
    return copied;
  }

  /** Passes the signal_id of each row of a file, in order. */
  public static void forEachId(Configuration conf, TableFile file, Consumer<String> action) {
    try (ParquetSource source = ParquetSource.open(conf, file)) {
      RowCursor rows = new RowCursor(source, 0, source.rowGroups());
      while (rows.next()) {
        action.accept(id(rows));
      }
    }
  }

  private static String id(RowCursor rows) {
    return rows.value(Columns.SIGNAL_ID) == null
        ? Columns.MISSING_ID
        : rows.text(Columns.SIGNAL_ID);
  }

  private long copyRows(FileSchema schema, Predicate<String> keepsId) {
    long copied = 0;
    while (rows.next()) {
      if (keepsId.test(id(rows))) {
        schema.fields().forEach(this::copyField);
        copied++;
      }
    }
    return copied;
  }

  private void copyField(OutputColumn field) {
    if (!field.isList()) {
      sink.add(rows.value(field.name()));
      return;
    }
    Column column = source.column(field.name()).orElse(null);
    if (column == null || rows.list(column).isNull()) {
      sink.add(null);
      return;
    }
    if (buffer.length() == 0) {
      buffer = column.precision().allocate(Columns.LONGEST_SEGMENT);
    }
    ListCursor values = rows.list(column);
    sink.add(buffer, 0, values.read(buffer, 0, buffer.length()));
    if (values.skip(1) > 0) {
      throw rows.refusal("has a longer row than Punctum writes");
    }
  }
}
