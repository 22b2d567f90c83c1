package org.punctum.datasets.table;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.QualityColumn;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSink;

/** Writes one file of a quality table. */
public final class QualityWriter implements AutoCloseable {
  private static final long ROW_GROUP_BYTES = 8 << 20;
  private static final List<QualityColumn> FIGURES = List.of(QualityColumn.values());

  private final ParquetSink sink;
  private final int carriedCount;

  /**
   * Creates the file.
   *
   * @param carried the input's own columns; one whose name is taken gets the prefix {@code input_}
   */
  public QualityWriter(
      Configuration conf, Path file, ColumnType idType, List<OutputColumn> carried) {
    List<OutputColumn> fields = ownFields(idType);
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    fields.forEach(field -> taken.add(field.name()));
    for (OutputColumn field : carried) {
      fields.add(OutputColumn.scalar(Columns.carriedName(field.name(), taken), field.type()));
    }
    this.sink = ParquetSink.create(conf, file, fields, ROW_GROUP_BYTES);
    this.carriedCount = carried.size();
  }

  /**
   * Writes a signal's row.
   *
   * @param fingerprint stands for the rows that the signal was reconstructed from
   * @param fileKeys stands for the files of those rows
   * @param carried a value for each carried column, as a scalar cursor gives it
   */
  public void write(
      String signalId,
      Quality quality,
      long fingerprint,
      String fileKeys,
      List<? extends @Nullable Object> carried) {
    if (carried.size() != carriedCount) {
      throw new IllegalArgumentException(carried.size() + " values for " + carriedCount);
    }
    sink.add(signalId.equals(Columns.MISSING_ID) ? null : signalId);
    for (QualityColumn column : FIGURES) {
      sink.add(column.valueOf(quality));
    }
    sink.add(fileKeys);
    sink.add(fingerprint);
    for (int i = 0; i < carriedCount; i++) {
      sink.add(carried.get(i));
    }
  }

  @Override
  public void close() {
    sink.close();
  }

  private static List<OutputColumn> ownFields(ColumnType idType) {
    List<OutputColumn> fields = new ArrayList<>();
    fields.add(OutputColumn.scalar(Columns.SIGNAL_ID, idType));
    for (QualityColumn column : FIGURES) {
      ColumnType type =
          switch (column.kind()) {
            case TEXT -> ColumnType.STRING;
            case REAL -> ColumnType.DOUBLE;
            case COUNT -> ColumnType.LONG;
            case FLAG -> ColumnType.BOOLEAN;
          };
      fields.add(OutputColumn.scalar(column.columnName(), type));
    }
    fields.add(OutputColumn.scalar(Columns.INPUT_FILE_KEYS, ColumnType.STRING));
    fields.add(OutputColumn.scalar(Columns.INPUT_FINGERPRINT, ColumnType.LONG));
    return fields;
  }
}
