package org.punctum.job.compare;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Queue;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.Columns;
import org.punctum.datasets.table.SignalReader;
import org.punctum.datasets.table.SignalRun;

/**
 * Consecutive row groups of a file of the truth or the result.
 *
 * @param bytes what its pieces will take on the heap
 */
record Split(boolean isTruth, TableFile file, int firstGroup, int endGroup, long bytes)
    implements Serializable {
  private static final long TARGET_BYTES = 256 << 20;
  private static final int BYTES_PER_ROW = 600;

  /** Reads the file's footer. */
  static List<Split> of(boolean isTruth, TableFile file, Configuration conf) {
    List<Split> splits = new ArrayList<>();
    try (ParquetSource source = ParquetSource.open(conf, file)) {
      int first = 0;
      long bytes = 0;
      for (int group = 0; group < source.rowGroups(); group++) {
        bytes += heapBytes(source, group);
        if (bytes >= TARGET_BYTES || group == source.rowGroups() - 1) {
          splits.add(new Split(isTruth, file, first, group + 1, bytes));
          first = group + 1;
          bytes = 0;
        }
      }
    }
    return splits;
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

  /** Streams the pieces within a task. */
  Iterator<CellRun> read(Configuration conf) {
    SignalReader reader = SignalReader.open(conf, file, firstGroup, endGroup);
    TaskContext.get().addTaskCompletionListener((TaskCompletionListener) task -> reader.close());
    return new Iterator<>() {
      private final Queue<CellRun> ready = new ArrayDeque<>();
      private boolean withinRow;

      @Override
      public boolean hasNext() {
        while (ready.isEmpty() && (withinRow || reader.nextRow())) {
          SignalRun run = reader.nextRun();
          if (run != null) {
            ready.addAll(CellRun.of(isTruth, run));
          } else if (!withinRow) {
            // A row without values still says that its signal exists.
            ComplexSamples none = ComplexSamples.allocate(reader.precision(), 0);
            ready.add(new CellRun(isTruth, reader.signalId(), reader.shape(), 0, none));
          }
          withinRow = run != null;
        }
        return !ready.isEmpty();
      }

      @Override
      public CellRun next() {
        if (!hasNext()) {
          throw new NoSuchElementException();
        }
        return ready.remove();
      }
    };
  }
}
