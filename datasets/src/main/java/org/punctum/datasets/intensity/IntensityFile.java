package org.punctum.datasets.intensity;

import org.apache.hadoop.conf.Configuration;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;

/** An open file of an intensity table, for one thread. */
public final class IntensityFile implements AutoCloseable {
  private final ParquetSource source;
  private final IntensityColumns columns;

  private IntensityFile(ParquetSource source, TableLayout layout) {
    this.source = source;
    columns = new IntensityColumns(source, layout);
  }

  /** Reads the footer, and refuses a file with a missing or mistyped column. */
  public static IntensityFile open(Configuration hadoop, TableFile file, TableLayout layout) {
    ParquetSource source = ParquetSource.open(hadoop, file);
    try {
      return new IntensityFile(source, layout);
    } catch (RuntimeException e) {
      source.close();
      throw e;
    }
  }

  public IntensitySchema schema() {
    return columns.schema();
  }

  public int rowGroups() {
    return source.rowGroups();
  }

  public long rowCount(int rowGroup) {
    return source.rows(rowGroup);
  }

  /** Returns at least the number of intensities in a row group: an empty row counts as one. */
  public long valueCount(int rowGroup) {
    return source.valueCount(rowGroup, columns.intensity);
  }

  public IntensityRows rows(int rowGroup) {
    return new IntensityRows(source, columns, rowGroup);
  }

  @Override
  public void close() {
    source.close();
  }
}
