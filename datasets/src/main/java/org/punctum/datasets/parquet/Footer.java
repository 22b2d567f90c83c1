package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.punctum.datasets.parquet.Schema.StoredColumn;

/** The metadata at the end of a Parquet file, checked for consistency. */
record Footer(FileMetaData metadata, List<StoredColumn> columns, long dataEnd) {
  /** "PAR1", with which a file begins and ends. */
  static final int MAGIC = 0x31524150;

  /** Files that Punctum writes give the version of their layout under this key. */
  static final String VERSION_KEY = "punctum.format";

  static final String VERSION = "1";

  private static final int ENCRYPTED_MAGIC = 0x45524150;
  private static final int TRAILER = 8;

  static Footer read(FileBytes bytes) {
    TableFile file = bytes.file();
    if (file.length() < Integer.BYTES + TRAILER) {
      throw notParquet(bytes);
    }
    ByteBuffer trailer = bytes.read(file.length() - TRAILER, TRAILER);
    int length = trailer.getInt();
    int magic = trailer.getInt();
    if (magic == ENCRYPTED_MAGIC) {
      throw encrypted(file);
    } else if (magic != MAGIC) {
      throw notParquet(bytes);
    }
    long start = file.length() - TRAILER - length;
    FormatFault.check(length > 0 && start >= Integer.BYTES, "its length is impossible");
    ChunkInput input = new ChunkInput(bytes, start, length);
    try {
      FileMetaData metadata = Thrift.read(new FileMetaData(), input.asInputStream(), length);
      if (metadata.isSetEncryption_algorithm()) {
        throw encrypted(file);
      }
      checkVersion(file, metadata);
      Footer footer = new Footer(metadata, Schema.columns(metadata.getSchema()), start);
      footer.check();
      return footer;
    } finally {
      input.close();
    }
  }

  static boolean beginsAsParquet(FileBytes bytes) {
    return bytes.file().length() >= Integer.BYTES && bytes.read(0, Integer.BYTES).getInt() == MAGIC;
  }

  /** Returns the position of a chunk's first page. Writers mark "no dictionary" in several ways. */
  static long start(ColumnMetaData chunk) {
    long dictionary = chunk.getDictionary_page_offset();
    long data = chunk.getData_page_offset();
    return dictionary > 0 && (dictionary < data || data == 0) ? dictionary : data;
  }

  /** Returns the value of a key that the writer left. */
  Optional<String> value(String key) {
    return Stream.ofNullable(metadata.getKey_value_metadata())
        .flatMap(List::stream)
        .filter(pair -> pair.getKey().equals(key))
        .findFirst()
        .map(KeyValue::getValue);
  }

  /** Returns the primitive fields at or below a path, having checked them in one row group. */
  List<StoredColumn> leaves(RowGroup group, List<String> path) {
    List<StoredColumn> leaves = Schema.leaves(metadata.getSchema(), path);
    leaves.forEach(field -> checkChunk(group, field, Objects.requireNonNull(field.leaf())));
    return leaves;
  }

  private static void checkVersion(TableFile file, FileMetaData metadata) {
    if (metadata.isSetKey_value_metadata()) {
      for (KeyValue pair : metadata.getKey_value_metadata()) {
        if (pair.getKey().equals(VERSION_KEY) && !VERSION.equals(pair.getValue())) {
          throw UnreadableFile.because(
              file.path(), "has table format " + pair.getValue() + ". Use a later Punctum.");
        }
      }
    }
  }

  private void check() {
    long rows = 0;
    for (RowGroup group : metadata.getRow_groups()) {
      FormatFault.check(group.getNum_rows() >= 0, "a row count is negative");
      rows += group.getNum_rows();
      for (StoredColumn column : columns) {
        if (column.leaf() != null && group.getNum_rows() > 0) {
          checkChunk(group, column, column.leaf());
        }
      }
    }
    // Early versions of parquet-rs left the total at 0.
    long total = metadata.getNum_rows();
    FormatFault.check(rows == total || total == 0, "the row counts disagree");
  }

  private void checkChunk(RowGroup group, StoredColumn column, PrimitiveField leaf) {
    ColumnChunk chunk = group.getColumns().get(column.chunk());
    ColumnMetaData stored = chunk.getMeta_data();
    long values = stored.getNum_values();
    FormatFault.check(
        stored.getType() == leaf.physical()
            && stored.getPath_in_schema().get(0).equals(column.column().name()),
        "a column does not match the schema");
    FormatFault.check(
        column.column().isList() ? values >= group.num_rows : values == group.num_rows,
        "a column does not match the row count");
    FormatFault.check(
        start(stored) >= Integer.BYTES
            && stored.getTotal_compressed_size() > 0
            && stored.getTotal_compressed_size() <= dataEnd - start(stored),
        "a column lies outside the file");
  }

  private static UnreadableFile notParquet(FileBytes bytes) {
    boolean truncated = bytes.file().length() < Integer.BYTES || beginsAsParquet(bytes);
    return UnreadableFile.because(
        bytes.file().path(),
        truncated
            ? "is truncated, or still being written: it has no Parquet footer. Copy it again or"
                + " remove it."
            : "is not a Parquet file.");
  }

  private static UnreadableFile encrypted(TableFile file) {
    return UnreadableFile.because(file.path(), "is encrypted. Write a plain copy with Spark.");
  }
}
