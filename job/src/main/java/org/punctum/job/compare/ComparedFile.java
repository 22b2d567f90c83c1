package org.punctum.job.compare;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.Iterator;
import java.util.NoSuchElementException;
import java.util.Queue;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.Columns;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.job.engine.Iterators;
import org.punctum.job.engine.Splitter;

/**
 * A file of the truth or of the result. Its rows, for the {@link Splitter}, are its row groups.
 *
 * @param bytes what its values will take on the heap
 */
record ComparedFile(boolean isTruth, TableFile file, int rowGroups, long bytes)
    implements Serializable {
  private static final int BYTES_PER_ROW = 600;

  /** Reads the file's footer. */
  static ComparedFile of(boolean isTruth, TableFile file, Configuration conf) {
    try (ParquetSource source = ParquetSource.open(conf, file)) {
      long bytes =
          IntStream.range(0, source.rowGroups()).mapToLong(group -> heapBytes(source, group)).sum();
      return new ComparedFile(isTruth, file, source.rowGroups(), bytes);
    }
  }

  Splitter.Extent extent() {
    return new Splitter.Extent(rowGroups, Splitter.FILE_COST + bytes, 1);
  }

  /** Streams some row groups within a task. */
  Iterator<CellSegment> read(Configuration conf, RowSpan groups) {
    SignalReader reader = SignalReader.open(conf, file, (int) groups.first(), (int) groups.end());
    return Iterators.closing(cellSegments(reader), reader::close);
  }

  private Iterator<CellSegment> cellSegments(SignalReader reader) {
    return new Iterator<>() {
      private final Queue<CellSegment> ready = new ArrayDeque<>();
      private boolean withinRow;

      @Override
      public boolean hasNext() {
        while (ready.isEmpty() && (withinRow || reader.nextRow())) {
          SignalSegment segment = reader.nextSegment();
          if (segment != null) {
            ready.addAll(CellSegment.of(isTruth, segment));
          } else if (!withinRow) {
            // A row without values still says that its signal exists.
            ComplexSamples none = ComplexSamples.allocate(reader.precision(), 0);
            ready.add(new CellSegment(isTruth, reader.signalId(), reader.shape(), 0, none));
          }
          withinRow = segment != null;
        }
        return !ready.isEmpty();
      }

      @Override
      public CellSegment next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return ready.remove();
      }
    };
  }

  private static long heapBytes(ParquetSource source, int group) {
    long pixels =
        source
            .column(Columns.RE)
            .filter(Column::isNumeric)
            .map(re -> source.valueCount(group, re))
            .orElse(0L);
    return pixels * 2 * Double.BYTES + source.rows(group) * BYTES_PER_ROW;
  }
}
