package org.punctum.datasets.table;

import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSink;
import org.punctum.datasets.parquet.ParquetSink.ListAppender;

/** Writes one file of an intensity table. */
public final class IntensityWriter implements AutoCloseable {
  /** Twice this leaves the cache and slows ingest; less gives planning more keys to seek. */
  private static final long ROW_GROUP_BYTES = 8 << 20;

  private final ParquetSink sink;

  /** Creates the file. */
  public IntensityWriter(Configuration conf, Path file, ColumnType idType, Precision precision) {
    List<OutputColumn> fields =
        List.of(
            OutputColumn.scalar(Columns.SIGNAL_ID, idType),
            OutputColumn.scalar(Columns.MASK, ColumnType.INT),
            OutputColumn.scalar(Columns.OFFSET, ColumnType.LONG),
            OutputColumn.scalar(Columns.HEIGHT, ColumnType.LONG),
            OutputColumn.scalar(Columns.WIDTH, ColumnType.LONG),
            OutputColumn.list(Columns.INTENSITY, precision));
    sink = ParquetSink.create(conf, file, fields, ROW_GROUP_BYTES);
  }

  /** Writes a whole frame. Masks count from 1. */
  public void write(String signalId, int mask, Shape shape, Samples frame) {
    write(signalId, mask, shape, 0, frame, 0, Math.toIntExact(shape.pixels()));
  }

  /**
   * Writes {@code count} values that lie at {@code offset} in a frame, in as many rows as needed.
   */
  public void write(
      String signalId, int mask, Shape shape, long offset, Samples values, int from, int count) {
    for (long done = 0; done < count; done += Columns.LONGEST_SEGMENT) {
      int start = from + (int) done;
      int length = (int) Math.min(count - done, Columns.LONGEST_SEGMENT);
      writeRow(signalId, mask, shape, offset + done, row -> row.append(values, start, length));
    }
  }

  /**
   * Writes one row, to which the producer appends at most {@link Columns#LONGEST_SEGMENT} values.
   */
  public void writeRow(
      String signalId, int mask, Shape shape, long offset, Consumer<ListAppender> producer) {
    sink.add(signalId);
    sink.add(mask);
    sink.add(offset);
    sink.add(shape.height());
    sink.add(shape.width());
    sink.addList(producer);
  }

  @Override
  public void close() {
    sink.close();
  }
}
