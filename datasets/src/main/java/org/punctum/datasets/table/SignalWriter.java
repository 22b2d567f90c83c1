package org.punctum.datasets.table;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSink;

/** Writes one file of a signals or truth table. */
public final class SignalWriter implements AutoCloseable {
  private static final long ROW_GROUP_BYTES = 8 << 20;

  private final ParquetSink sink;
  private final boolean withVariance;

  /** Creates the file. */
  public SignalWriter(
      Configuration conf, Path file, ColumnType idType, Precision precision, boolean withVariance) {
    List<OutputColumn> fields = new ArrayList<>();
    fields.add(OutputColumn.scalar(Columns.SIGNAL_ID, idType));
    fields.add(OutputColumn.scalar(Columns.OFFSET, ColumnType.LONG));
    fields.add(OutputColumn.scalar(Columns.HEIGHT, ColumnType.LONG));
    fields.add(OutputColumn.scalar(Columns.WIDTH, ColumnType.LONG));
    fields.add(OutputColumn.list(Columns.RE, precision));
    fields.add(OutputColumn.list(Columns.IM, precision));
    if (withVariance) {
      fields.add(OutputColumn.list(Columns.VARIANCE, precision));
    }
    this.sink = ParquetSink.create(conf, file, fields, ROW_GROUP_BYTES);
    this.withVariance = withVariance;
  }

  /**
   * Writes all the values of a segment, in as many rows as needed. The arrays are free afterwards.
   */
  public void write(SignalSegment segment) {
    write(
        segment.signalId(),
        segment.shape(),
        segment.offset(),
        segment.values(),
        segment.variance(),
        segment.values().length());
  }

  /** Writes the first {@code count} values, which lie at {@code offset} in the signal. */
  public void write(
      String signalId,
      Shape shape,
      long offset,
      ComplexSamples values,
      @Nullable Samples variance,
      int count) {
    for (int done = 0; done < count; ) {
      int length = Math.min(count - done, Columns.LONGEST_SEGMENT);
      sink.add(signalId);
      sink.add(offset + done);
      sink.add(shape.height());
      sink.add(shape.width());
      sink.add(values.re(), done, length);
      sink.add(values.im(), done, length);
      if (withVariance && variance != null) {
        sink.add(variance, done, length);
      } else if (withVariance) {
        sink.add(null);
      }
      done += length;
    }
  }

  @Override
  public void close() {
    sink.close();
  }
}
