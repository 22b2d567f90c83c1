package org.punctum.datasets.parquet;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.RowGroup;
import org.punctum.datasets.parquet.Schema.StoredColumn;

/**
 * An open Parquet file, for one thread. Whatever goes wrong with it, here or in a cursor, is an
 * {@link UnreadableFile}.
 */
public final class ParquetSource implements AutoCloseable {
  private final FileBytes bytes;
  private final Footer footer;
  private final List<Column> columns;
  private final List<ChunkReader> open = new ArrayList<>();

  private ParquetSource(FileBytes bytes, Footer footer) {
    this.bytes = bytes;
    this.footer = footer;
    this.columns = footer.columns().stream().map(StoredColumn::column).toList();
  }

  /** Opens a file and reads its footer. */
  public static ParquetSource open(Configuration conf, TableFile file) {
    FileBytes bytes = FileBytes.open(conf, file);
    try {
      return new ParquetSource(bytes, Footer.read(bytes));
    } catch (RuntimeException e) {
      bytes.close();
      throw UnreadableFile.decoding(file.path(), "its footer", e);
    }
  }

  public TableFile file() {
    return bytes.file();
  }

  public List<Column> columns() {
    return columns;
  }

  /** Finds a column by its exact name or, failing that, in any letter case. */
  public Optional<Column> column(String name) {
    return columns.stream()
        .filter(column -> column.name().equals(name))
        .findFirst()
        .or(() -> columns.stream().filter(c -> c.name().equalsIgnoreCase(name)).findFirst());
  }

  public long rows() {
    return footer.metadata().getRow_groups().stream().mapToLong(RowGroup::getNum_rows).sum();
  }

  public int rowGroups() {
    return footer.metadata().getRow_groupsSize();
  }

  public long rows(int rowGroup) {
    return group(rowGroup).getNum_rows();
  }

  /** Returns a column's values in a row group. A null, and a null or empty list, count as one. */
  public long valueCount(int rowGroup, Column column) {
    return rows(rowGroup) == 0 ? 0 : chunk(rowGroup, column).getMeta_data().getNum_values();
  }

  /** Returns the bytes that a column takes in a row group, as stored. */
  public long storedBytes(int rowGroup, Column column) {
    return rows(rowGroup) == 0 ? 0 : chunk(rowGroup, column).meta_data.total_compressed_size;
  }

  /** Opens a column that {@link Column#isScalar}. */
  public ScalarCursor scalars(int rowGroup, Column column) {
    return new ScalarCursor(reader(rowGroup, column, column.isScalar()), this::release);
  }

  /** Opens a column whose type is numeric, however deep its lists are. */
  public ListCursor lists(int rowGroup, Column column) {
    ChunkReader reader = reader(rowGroup, column, column.type().isNumeric());
    return new ListCursor(reader, rows(rowGroup), this::release);
  }

  /**
   * Opens each primitive field at or below a path through structs: one for a value or a list, the
   * keys and the values for a map, and none if the file lacks the path.
   */
  List<ScalarCursor> fields(int rowGroup, String... path) {
    try {
      return footer.leaves(group(rowGroup), List.of(path)).stream()
          .map(leaf -> new ScalarCursor(reader(rowGroup, leaf), this::release))
          .toList();
    } catch (RuntimeException e) {
      throw UnreadableFile.decoding(file().path(), "its footer", e);
    }
  }

  /** Returns the type that Arrow gave a column, if that is a tensor of a fixed shape. */
  public Optional<ArrowTensor> tensor(Column column) {
    try {
      return footer
          .value(ArrowTensor.SCHEMA_KEY)
          .flatMap(schema -> ArrowTensor.find(schema, column.name()));
    } catch (RuntimeException e) {
      throw UnreadableFile.decoding(file().path(), "its Arrow schema", e);
    }
  }

  /** Closes the file, and the cursors that are still open. */
  @Override
  public void close() {
    try (bytes) {
      while (!open.isEmpty()) {
        release(open.get(open.size() - 1));
      }
    }
  }

  private ChunkReader reader(int rowGroup, Column column, boolean suitable) {
    StoredColumn stored = footer.columns().get(column.index());
    if (!suitable || !stored.column().equals(column)) {
      throw new IllegalArgumentException(column + " of " + file().path() + " has no such cursor");
    }
    return reader(rowGroup, stored);
  }

  private ChunkReader reader(int rowGroup, StoredColumn stored) {
    ColumnChunk chunk = group(rowGroup).getColumns().get(stored.chunk());
    CompressionCodec codec = chunk.getMeta_data().getCodec();
    if (!Codecs.supports(codec)) {
      throw UnreadableFile.because(
          file().path(),
          "is compressed with "
              + codec
              + ". Write it with snappy, zstd, gzip, lz4, brotli or none.");
    }
    ChunkReader reader =
        new ChunkReader(bytes, stored, Objects.requireNonNull(stored.leaf()), chunk);
    open.add(reader);
    return reader;
  }

  private void release(ChunkReader reader) {
    if (open.remove(reader)) {
      reader.close();
    }
  }

  private RowGroup group(int rowGroup) {
    return footer.metadata().getRow_groups().get(rowGroup);
  }

  private ColumnChunk chunk(int rowGroup, Column column) {
    return group(rowGroup).getColumns().get(footer.columns().get(column.index()).chunk());
  }
}
