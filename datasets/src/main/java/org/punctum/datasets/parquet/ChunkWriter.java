package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.parquet.ParquetSink.ListAppender;

/** Gathers one column of a row group as PLAIN pages of whole rows. */
final class ChunkWriter {
  /** A page ends with the row that fills it. Seeking a short row reads no more than this. */
  private static final int PAGE_BYTES = 256 << 10;

  private static final int MOST_LIST_BYTES = 1 << 30;

  private final OutputColumn field;
  private final boolean checksums;
  private final ScalarEncoder encoder;
  private final OutputBuffer values = new OutputBuffer();
  private final LevelWriter repetitions = new LevelWriter();
  private final LevelWriter definitions = new LevelWriter();
  private final List<ByteBuffer> pages = new ArrayList<>();
  private final List<PageLocation> locations = new ArrayList<>();
  private long pageBytes;
  private long entries;
  private long rows;
  private int entriesInPage;
  private int rowsInPage;

  ChunkWriter(OutputColumn field, boolean checksums) {
    this.checksums = checksums;
    this.field = field;
    this.encoder = new ScalarEncoder(field.type(), values);
  }

  /** A finished chunk, whose buffers are valid until the writer is reset. */
  record Chunk(ColumnMetaData metadata, OffsetIndex index, List<ByteBuffer> bytes) {}

  void add(@Nullable Object value) {
    if (field.isList() && value != null) {
      throw new IllegalArgumentException(field.name() + " takes lists");
    }
    encoder.add(value);
    repetitions.add(0, field.isList() ? 1 : 0);
    definitions.add(value == null ? 0 : 1, 1);
    endRow(1);
  }

  void addList(Consumer<ListAppender> producer) {
    int width = field.type().equals(ColumnType.DOUBLE) ? Double.BYTES : Float.BYTES;
    if (!field.isList()) {
      throw new IllegalArgumentException(field.name() + " cannot take a list");
    }
    long start = values.untakenBytes();
    producer.accept(
        (samples, from, length) -> {
          Objects.checkFromIndexSize(from, length, samples.length());
          if (values.untakenBytes() - start + (long) length * width > MOST_LIST_BYTES) {
            throw new IllegalArgumentException(field.name() + " cannot take so long a list");
          }
          values.put(samples, from, length, width);
        });
    int count = (int) (values.untakenBytes() - start) / width;
    int levels = Math.max(count, 1);
    repetitions.add(0, 1);
    repetitions.add(1, levels - 1);
    definitions.add(count == 0 ? 1 : 2, levels);
    endRow(levels);
  }

  long rows() {
    return rows;
  }

  long bytes() {
    return pageBytes + openPageBytes();
  }

  /** Ends the chunk, which will lie at the given position of the file. */
  Chunk finish(long position) {
    endPage();
    ColumnMetaData metadata =
        new ColumnMetaData(
            SchemaWriter.physical(field.type()),
            List.of(Encoding.PLAIN, Encoding.RLE),
            SchemaWriter.path(field),
            CompressionCodec.UNCOMPRESSED,
            entries,
            pageBytes,
            pageBytes,
            position);
    if (!field.isList()) {
      metadata.setStatistics(encoder.statistics());
    }
    locations.forEach(page -> page.setOffset(position + page.getOffset()));
    return new Chunk(metadata, new OffsetIndex(locations), pages);
  }

  void reset() {
    pages.clear();
    locations.clear();
    values.reset();
    encoder.reset();
    pageBytes = 0;
    entries = 0;
    rows = 0;
  }

  private long openPageBytes() {
    return values.untakenBytes() + repetitions.bytes() + definitions.bytes();
  }

  private void endRow(int levels) {
    entriesInPage += levels;
    rowsInPage++;
    rows++;
    if (openPageBytes() >= PAGE_BYTES) {
      endPage();
    }
  }

  private void endPage() {
    if (rowsInPage == 0) {
      return;
    }
    encoder.endPage();
    List<ByteBuffer> body = new ArrayList<>();
    if (field.isList()) {
      body.add(repetitions.take());
    }
    body.add(definitions.take());
    body.addAll(values.take());
    int size = body.stream().mapToInt(ByteBuffer::remaining).sum();
    byte[] headerBytes = Thrift.bytes(header(body, size));
    pages.add(ByteBuffer.wrap(headerBytes));
    pages.addAll(body);
    locations.add(new PageLocation(pageBytes, headerBytes.length + size, rows - rowsInPage));
    pageBytes += headerBytes.length + size;
    entries += entriesInPage;
    entriesInPage = 0;
    rowsInPage = 0;
  }

  private PageHeader header(List<ByteBuffer> body, int size) {
    PageHeader header = new PageHeader(PageType.DATA_PAGE, size, size);
    if (checksums) {
      CRC32 crc = new CRC32();
      body.forEach(piece -> crc.update(piece.duplicate()));
      header.setCrc((int) crc.getValue());
    }
    return header.setData_page_header(
        new DataPageHeader(entriesInPage, Encoding.PLAIN, Encoding.RLE, Encoding.RLE));
  }
}
