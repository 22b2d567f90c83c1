package org.punctum.datasets.table;

import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSink;

/** Writes one file of a signals or truth table. */
public final class SignalWriter implements AutoCloseable {
  private static final long ROW_GROUP_BYTES = 8 << 20;

  private final ParquetSink sink;
  private final boolean withVariance;
  private final boolean withMean;

  /** Creates a file without mean intensities. */
  public SignalWriter(
      Configuration conf, Path file, ColumnType idType, Precision precision, boolean withVariance) {
    this(conf, file, idType, precision, withVariance, false);
  }

  /** Creates the file. */
  public SignalWriter(
      Configuration conf,
      Path file,
      ColumnType idType,
      Precision precision,
      boolean withVariance,
      boolean withMean) {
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
    if (withMean) {
      fields.add(OutputColumn.list(Columns.MEAN, precision));
    }
    this.sink = ParquetSink.create(conf, file, fields, ROW_GROUP_BYTES);
    this.withVariance = withVariance;
    this.withMean = withMean;
  }

  /**
   * Writes all the values of a segment, in as many rows as needed. The arrays are free afterwards.
   */
  public void write(SignalSegment segment) {
    int count = segment.values().length();
    for (int done = 0; done < count; ) {
      int length = Math.min(count - done, Columns.LONGEST_SEGMENT);
      sink.add(segment.signalId());
      sink.add(segment.offset() + done);
      sink.add(segment.shape().height());
      sink.add(segment.shape().width());
      sink.add(segment.values().re(), done, length);
      sink.add(segment.values().im(), done, length);
      if (withVariance) {
        addOrNull(segment.variance(), done, length);
      }
      if (withMean) {
        addOrNull(segment.mean(), done, length);
      }
      done += length;
    }
  }

  private void addOrNull(@Nullable Samples values, int from, int count) {
    if (values == null) {
      sink.add(null);
    } else {
      sink.add(values, from, count);
    }
  }

  @Override
  public void close() {
    sink.close();
  }
}
