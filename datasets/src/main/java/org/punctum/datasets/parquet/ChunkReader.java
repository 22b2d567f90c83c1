package org.punctum.datasets.parquet;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.apache.parquet.format.ColumnChunk;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.OffsetIndex;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageLocation;
import org.apache.parquet.format.PageType;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.parquet.Schema.StoredColumn;

/**
 * Walks the entries of a column chunk across its pages. Values that are passed over are only
 * counted, and decoded only if a later value of the same page is wanted. A page that gave any value
 * is verified against its checksum before the reader leaves it.
 */
final class ChunkReader {
  private static final int LARGEST_HEADER = 16 << 20;

  private final FileBytes file;
  private final StoredColumn column;
  private final PrimitiveField leaf;
  private final ColumnChunk chunk;
  private final ColumnMetaData metadata;
  private final ChunkInput input;
  private @Nullable List<PageLocation> locations;
  private @Nullable Dictionary dictionary;
  private @Nullable DataPage page;
  private @Nullable ByteStream values;
  private RleDecoder repetitions = RleDecoder.zeros();
  private RleDecoder definitions = RleDecoder.zeros();
  private long nextHeader;
  private int entriesInPage;
  private long passedValues;

  /** Entries in the pages not yet opened, or -1 where a jump has lost count. */
  private long entriesAhead;

  ChunkReader(FileBytes file, StoredColumn column, PrimitiveField leaf, ColumnChunk chunk) {
    this.file = file;
    this.column = column;
    this.leaf = leaf;
    this.chunk = chunk;
    this.metadata = chunk.getMeta_data();
    this.nextHeader = Footer.start(metadata);
    this.entriesAhead = metadata.getNum_values();
    long length = entriesAhead == 0 ? 0 : metadata.getTotal_compressed_size();
    this.input = new ChunkInput(file, nextHeader, length);
  }

  StoredColumn column() {
    return column;
  }

  PrimitiveField leaf() {
    return leaf;
  }

  /** Returns the entries left in the page, opening the next if need be; 0 at the chunk's end. */
  int entries() throws IOException {
    while (entriesInPage == 0 && hasPagesAhead()) {
      openPage();
    }
    return entriesInPage;
  }

  /** Tells whether the page is used up, so that looking further would read another. */
  boolean isAtPageEnd() {
    return entriesInPage == 0;
  }

  RleDecoder repetitions() {
    return repetitions;
  }

  /** Returns the next entry's definition level. */
  int level() {
    int level = definitions.peek();
    FormatFault.check(level <= column.valueLevel(), "a definition level is too high");
    return level;
  }

  /** Consumes the definition levels of 1 to {@code max} like entries, and returns how many. */
  int takeLevels(int max) {
    int count = definitions.run(max);
    definitions.consume(count);
    entriesInPage -= count;
    return count;
  }

  void passValues(int count) {
    passedValues += count;
  }

  /** Returns the page's values as PLAIN bytes, at the first that was neither read nor passed. */
  ByteStream values() {
    if (values == null) {
      if (page == null) {
        throw new IllegalStateException("no page is open");
      }
      values =
          Encodings.toPlain(
              page.encoding(),
              leaf,
              page.encodedValues(),
              page.valueBytes(),
              page.entries(),
              dictionary);
    }
    if (passedValues > 0 && leaf.hasFixedWidth()) {
      values.skip(passedValues * leaf.width());
      passedValues = 0;
    }
    for (; passedValues > 0; passedValues--) {
      values.skip(Integer.toUnsignedLong(values.readInt()));
    }
    return values;
  }

  /** Tells whether every page begins a row, as the format demands where there is a page index. */
  boolean hasPageIndex() {
    return chunk.isSetOffset_index_offset();
  }

  /**
   * Moves to the start of the last known page that begins at or before {@code target}, unless
   * walking on from row {@code current} is no further. Returns the page's first row, or -1.
   */
  long jumpTowards(long target, long current) throws IOException {
    List<PageLocation> pages = locations();
    int low = 0;
    for (int high = pages.size() - 1; low < high; ) {
      int middle = (low + high + 1) >>> 1;
      if (pages.get(middle).first_row_index <= target) {
        low = middle;
      } else {
        high = middle - 1;
      }
    }
    long firstRow = low == 0 ? 0 : pages.get(low).first_row_index;
    if (target > current && firstRow <= current) {
      return -1;
    }
    leavePage();
    nextHeader = Footer.start(metadata);
    if (low > 0 && dictionary == null && nextHeader < pages.get(0).offset) {
      openPage();
      leavePage();
    }
    nextHeader = low == 0 ? Footer.start(metadata) : pages.get(low).offset;
    entriesAhead = low == 0 ? metadata.getNum_values() : -1;
    return firstRow;
  }

  long bufferedBytes() {
    long bytes = input.bufferedBytes() + repetitions.bufferedBytes() + definitions.bufferedBytes();
    if (page != null && page.encodedValues() != input) {
      bytes += page.encodedValues().bufferedBytes();
    }
    if (page != null && values != null && values != page.encodedValues()) {
      bytes += values.bufferedBytes();
    }
    return bytes + (dictionary == null ? 0 : dictionary.bytes());
  }

  UnreadableFile fault(Exception cause) {
    String part = "the column " + column.column().name();
    return UnreadableFile.decoding(file.file().path(), part, cause);
  }

  void close() {
    try {
      leavePage();
    } catch (RuntimeException e) {
      throw fault(e);
    } finally {
      input.close();
    }
  }

  private boolean hasPagesAhead() {
    long chunkEnd = Footer.start(metadata) + metadata.getTotal_compressed_size();
    return entriesAhead > 0 || (entriesAhead < 0 && nextHeader < chunkEnd);
  }

  private void openPage() throws IOException {
    leavePage();
    input.toHeader(nextHeader);
    PageHeader header = Thrift.read(new PageHeader(), input.asInputStream(), LARGEST_HEADER);
    nextHeader =
        input.enterPage(header.compressed_page_size, header.isSetCrc() ? header.crc : null);
    if (header.type == PageType.DICTIONARY_PAGE && dictionary == null) {
      dictionary = readDictionary(header);
    } else if (header.type == PageType.DATA_PAGE || header.type == PageType.DATA_PAGE_V2) {
      page = DataPage.open(header, metadata.getCodec(), column, input);
      repetitions = page.repetitions();
      definitions = page.definitions();
      entriesInPage = page.entries();
      FormatFault.check(
          entriesInPage >= 0 && (entriesAhead < 0 || entriesInPage <= entriesAhead),
          "it has more values than the footer says");
      entriesAhead -= entriesAhead < 0 ? 0 : entriesInPage;
    }
  }

  private Dictionary readDictionary(PageHeader header) throws IOException {
    int size = header.uncompressed_page_size;
    ByteStream body = Codecs.open(metadata.getCodec(), input, header.compressed_page_size, size);
    try {
      byte[] plain = body.readBytes(size);
      input.verifyPage();
      return new Dictionary(plain, header.getDictionary_page_header().num_values, leaf);
    } finally {
      release(body);
    }
  }

  private void leavePage() {
    boolean gaveValues = values != null;
    if (page != null) {
      release(page.encodedValues());
    }
    page = null;
    values = null;
    entriesInPage = 0;
    passedValues = 0;
    if (gaveValues) {
      input.verifyPage();
    }
  }

  private void release(ByteStream body) {
    if (body != input) {
      body.close();
    }
  }

  private List<PageLocation> locations() {
    if (locations == null) {
      locations = hasPageIndex() ? readPageIndex() : List.of();
    }
    return locations;
  }

  private List<PageLocation> readPageIndex() {
    long start = chunk.getOffset_index_offset();
    int length = chunk.getOffset_index_length();
    FormatFault.check(
        start > 0 && length > 0 && length <= file.file().length() - start,
        "its page index lies outside the file");
    byte[] bytes = new byte[length];
    file.read(start, Buffers.wrap(bytes));
    List<PageLocation> pages =
        Thrift.read(new OffsetIndex(), new ByteArrayInputStream(bytes), length).getPage_locations();
    for (int i = 1; i < pages.size(); i++) {
      PageLocation before = pages.get(i - 1);
      FormatFault.check(
          pages.get(i).first_row_index > before.first_row_index
              && pages.get(i).offset >= before.offset + before.compressed_page_size,
          "its page index is out of order");
    }
    return pages;
  }
}
