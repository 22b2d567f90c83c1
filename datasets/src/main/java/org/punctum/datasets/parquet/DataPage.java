package org.punctum.datasets.parquet;

import java.io.IOException;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.PageHeader;
import org.punctum.datasets.parquet.Schema.StoredColumn;

/**
 * An open data page of either version: its levels in memory, and its values still to be streamed.
 *
 * @param entries how many levels it has: values, nulls and empty lists
 * @param valueBytes the length of {@code encodedValues}
 */
record DataPage(
    int entries,
    RleDecoder repetitions,
    RleDecoder definitions,
    Encoding encoding,
    ByteStream encodedValues,
    int valueBytes) {

  static DataPage open(
      PageHeader header, CompressionCodec codec, StoredColumn column, ChunkInput input)
      throws IOException {
    return header.isSetData_page_header_v2()
        ? version2(header, codec, column, input)
        : version1(header, codec, column, input);
  }

  private static DataPage version1(
      PageHeader header, CompressionCodec codec, StoredColumn column, ChunkInput input)
      throws IOException {
    DataPageHeader data = header.getData_page_header();
    ByteStream body =
        Codecs.open(codec, input, header.compressed_page_size, header.uncompressed_page_size);
    int left = header.uncompressed_page_size;
    int[] highest = {column.column().depth(), column.valueLevel()};
    Encoding[] encodings = {data.repetition_level_encoding, data.definition_level_encoding};
    RleDecoder[] levels = {RleDecoder.zeros(), RleDecoder.zeros()};
    for (int i = 0; i < levels.length; i++) {
      if (highest[i] > 0) {
        FormatFault.check(encodings[i] == Encoding.RLE, "its levels have an obsolete encoding");
        int length = body.readInt();
        levels[i] = levels(body, length, highest[i]);
        left -= Integer.BYTES + length;
      }
    }
    return new DataPage(data.num_values, levels[0], levels[1], data.encoding, body, left);
  }

  private static DataPage version2(
      PageHeader header, CompressionCodec codec, StoredColumn column, ChunkInput input)
      throws IOException {
    DataPageHeaderV2 data = header.getData_page_header_v2();
    RleDecoder repetitions =
        levels(input, data.repetition_levels_byte_length, column.column().depth());
    RleDecoder definitions = levels(input, data.definition_levels_byte_length, column.valueLevel());
    int levelBytes = data.repetition_levels_byte_length + data.definition_levels_byte_length;
    int size = header.uncompressed_page_size - levelBytes;
    ByteStream values =
        Codecs.open(
            data.is_compressed ? codec : CompressionCodec.UNCOMPRESSED,
            input,
            header.compressed_page_size - levelBytes,
            size);
    return new DataPage(data.num_values, repetitions, definitions, data.encoding, values, size);
  }

  private static RleDecoder levels(ByteStream page, int length, int highest) {
    byte[] bytes = page.readBytes(length);
    int bits = Integer.SIZE - Integer.numberOfLeadingZeros(highest);
    return highest == 0 ? RleDecoder.zeros() : new RleDecoder(ByteStream.of(bytes), bits);
  }
}
