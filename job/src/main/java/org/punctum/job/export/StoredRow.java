package org.punctum.job.export;

import com.esotericsoftware.kryo.DefaultSerializer;
import com.esotericsoftware.kryo.serializers.JavaSerializer;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.table.SignalReader;

/** The address of one row of a signals table, and what the row holds. */
@DefaultSerializer(JavaSerializer.class)
record StoredRow(
    String signalId,
    Shape shape,
    long offset,
    Precision precision,
    boolean hasVariance,
    boolean hasMean,
    TableFile file,
    int rowGroup,
    long row)
    implements Serializable {

  /** Lists a file's rows without reading their pixels. */
  static List<StoredRow> allOf(Configuration conf, TableFile file) {
    int rowGroups;
    try (ParquetSource source = ParquetSource.open(conf, file)) {
      rowGroups = source.rowGroups();
    }
    List<StoredRow> rows = new ArrayList<>();
    for (int group = 0; group < rowGroups; group++) {
      try (SignalReader reader = SignalReader.open(conf, file, group, group + 1)) {
        for (long row = 0; reader.nextRow(); row++) {
          rows.add(
              new StoredRow(
                  reader.signalId(),
                  reader.shape(),
                  reader.offset(),
                  reader.precision(),
                  reader.hasVariance(),
                  reader.hasMean(),
                  file,
                  group,
                  row));
        }
      }
    }
    return rows;
  }

  /** Returns a reader that stands on this row. */
  SignalReader open(Configuration conf) {
    SignalReader reader = SignalReader.open(conf, file, rowGroup, rowGroup + 1);
    for (long passed = 0; passed <= row; passed++) {
      reader.nextRow();
    }
    return reader;
  }
}
