package org.punctum.datasets.parquet;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.function.Consumer;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnOrder;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.KeyValue;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.TypeDefinedOrder;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.text.PathNames;

/**
 * Writes a Parquet file, row by row and field by field, for one thread. It holds one row group and
 * the footer. Nothing is compressed: noisy floats shrink little, and slowly.
 */
public final class ParquetSink implements AutoCloseable {
  /**
   * parquet-java's setting. Without it only the scalars' pages have a CRC: one over the pixels
   * takes half as long again as writing them, and longer than reading them.
   */
  static final String CHECKSUMS = "parquet.page.write-checksum.enabled";

  private final Path path;
  private final FileOutput output;
  private final List<OutputColumn> fields;
  private final List<ChunkWriter> writers;
  private final long rowGroupBytes;
  private final List<RowGroup> rowGroups = new ArrayList<>();
  private final List<byte[]> pageIndexes = new ArrayList<>();
  private long position;
  private int nextField;
  private boolean intact = true;

  private ParquetSink(Configuration conf, Path path, List<OutputColumn> fields, long rowGroupBytes)
      throws IOException {
    boolean checksums = conf.getBoolean(CHECKSUMS, false);
    this.path = path;
    this.fields = List.copyOf(fields);
    this.writers =
        fields.stream().map(field -> new ChunkWriter(field, checksums || !field.isList())).toList();
    this.rowGroupBytes = rowGroupBytes;
    this.output = FileOutput.create(conf, path);
  }

  /** Creates a file that does not exist yet. A row group ends with the row that fills it. */
  public static ParquetSink create(
      Configuration conf, Path path, List<OutputColumn> fields, long rowGroupBytes) {
    try {
      return new ParquetSink(conf, path, fields, rowGroupBytes);
    } catch (IOException e) {
      throw failure(path, e);
    }
  }

  /** Sets the row's next field to null, or to a scalar as {@link ScalarCursor#next} gives it. */
  public void add(@Nullable Object value) {
    beginField().add(value);
    endField();
  }

  /** Sets the row's next field to a list, converting to the field's precision. */
  public void add(Samples samples, int from, int count) {
    addList(list -> list.append(samples, from, count));
  }

  /** Sets the row's next field to the list that the producer appends. */
  public void addList(Consumer<ListAppender> producer) {
    beginField().addList(producer);
    endField();
  }

  /** Completes the file. After a failure or within a row it is left without a footer instead. */
  @Override
  public void close() {
    boolean complete = intact && nextField == 0;
    intact = false;
    try (output) {
      if (complete) {
        writeRowGroup();
        writeFooter();
      }
    } catch (IOException e) {
      throw failure(path, e);
    } finally {
      writers.forEach(ChunkWriter::reset);
    }
  }

  private ChunkWriter beginField() {
    if (!intact) {
      throw new IllegalStateException(path + " is closed or has failed");
    }
    intact = false;
    return writers.get(nextField);
  }

  private void endField() {
    nextField = (nextField + 1) % writers.size();
    if (nextField == 0 && bufferedBytes() >= rowGroupBytes) {
      try {
        writeRowGroup();
      } catch (IOException e) {
        throw failure(path, e);
      }
    }
    intact = true;
  }

  private long bufferedBytes() {
    long bytes = 0;
    for (ChunkWriter writer : writers) {
      bytes += writer.bytes();
    }
    return bytes;
  }

  private void writeRowGroup() throws IOException {
    List<ByteBuffer> bytes = new ArrayList<>();
    if (position == 0) {
      bytes.add(word(Footer.MAGIC));
      position = Integer.BYTES;
    }
    long rows = writers.get(0).rows();
    if (rows > 0) {
      long start = position;
      List<ColumnChunk> chunks = new ArrayList<>();
      for (ChunkWriter writer : writers) {
        ChunkWriter.Chunk chunk = writer.finish(position);
        chunks.add(new ColumnChunk(0).setMeta_data(chunk.metadata()));
        pageIndexes.add(Thrift.bytes(chunk.index()));
        bytes.addAll(chunk.bytes());
        position += chunk.metadata().getTotal_compressed_size();
      }
      RowGroup group = new RowGroup(chunks, position - start, rows);
      rowGroups.add(group.setFile_offset(start).setTotal_compressed_size(position - start));
    }
    output.write(bytes);
    writers.forEach(ChunkWriter::reset);
  }

  private void writeFooter() throws IOException {
    ByteBuffer indexes = Buffers.allocate(pageIndexes.stream().mapToInt(i -> i.length).sum());
    Iterator<byte[]> inOrder = pageIndexes.iterator();
    long rows = 0;
    for (RowGroup group : rowGroups) {
      rows += group.getNum_rows();
      for (ColumnChunk chunk : group.getColumns()) {
        byte[] index = inOrder.next();
        chunk.setOffset_index_offset(position + indexes.position());
        chunk.setOffset_index_length(index.length);
        indexes.put(index);
      }
    }
    ColumnOrder order = ColumnOrder.TYPE_ORDER(new TypeDefinedOrder());
    KeyValue version = new KeyValue(Footer.VERSION_KEY).setValue(Footer.VERSION);
    byte[] footer =
        Thrift.bytes(
            new FileMetaData(1, SchemaWriter.schema(fields), rows, rowGroups)
                // parquet-java trusts string statistics only under a name of this form.
                .setCreated_by("punctum-table version " + Footer.VERSION + ".0.0 (build none)")
                .setColumn_orders(Collections.nCopies(fields.size(), order))
                .setKey_value_metadata(List.of(version)));
    output.write(
        List.of(indexes.flip(), ByteBuffer.wrap(footer), word(footer.length), word(Footer.MAGIC)));
  }

  private static ByteBuffer word(int value) {
    return Buffers.allocate(Integer.BYTES).putInt(0, value);
  }

  private static PunctumException failure(Path path, IOException cause) {
    String problem = cause.getMessage();
    if (cause instanceof AccessDeniedException) {
      problem = "permission denied";
    } else if (cause instanceof FileAlreadyExistsException exists) {
      problem = exists.getFile() + " is in the way";
    }
    return new PunctumException("cannot write " + PathNames.show(path) + ": " + problem, cause);
  }

  /** Takes the numbers of one list piece by piece, so that nobody needs to hold it whole. */
  public interface ListAppender {
    void append(Samples samples, int from, int count);
  }
}
