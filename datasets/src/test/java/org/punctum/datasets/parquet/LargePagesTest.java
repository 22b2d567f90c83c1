package org.punctum.datasets.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.Samples;
import org.punctum.testkit.DuckDb;
import org.xerial.snappy.Snappy;

@Tag("slow")
class LargePagesTest {
  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"uncompressed", "snappy", "zstd", "gzip"})
  void aRowOfTwelveMegabytesStreamsThroughOne(String codec) {
    Path file = folder.resolve("t.parquet");
    DuckDb.query(
        "copy (select range(3000000)::float[]) to %s (format parquet, compression %s)"
            .formatted(DuckDb.quote(file), codec));
    try (ParquetSource source = Rows.open(file)) {
      ListCursor cursor = source.lists(0, source.columns().get(0));
      cursor.seek(0);
      float[] piece = new float[70_001];
      int position = 0;
      while (position < 3_000_000) {
        int count = cursor.read(Samples.of(piece), 0, piece.length);
        assertThat(count).isPositive();
        for (int i = 0; i < count; i++) {
          if (piece[i] != (float) (position + i)) {
            throw new AssertionError(piece[i] + " at " + (position + i));
          }
        }
        position += count + (int) cursor.skip(333_333);
        assertThat(cursor.bufferedBytes()).isLessThan(1 << 20);
      }
      assertThat(position).isEqualTo(3_000_000);
    }
  }

  @Test
  void snappyAgreesWithTheLibrary() throws IOException {
    Random random = new Random(4);
    for (int trial = 0; trial < 30; trial++) {
      byte[] data = new byte[1 + random.nextInt(trial < 10 ? 100 : 1_000_000)];
      random.nextBytes(data);
      for (int at = 1; at < data.length; at += random.nextInt(1 << (trial % 12))) {
        int distance = 1 + random.nextInt(Math.min(at, 1 << random.nextInt(17)));
        for (int end = Math.min(data.length, at + random.nextInt(90)); at < end; at++) {
          data[at] = data[at - distance];
        }
      }
      assertThat(Arrays.mismatch(decompress(Snappy.compress(data), data.length), data))
          .isNegative();
    }
  }

  @Test
  void snappyFollowsAReferenceBeyondItsWindow() throws IOException {
    byte[] literal = new byte[1 << 20];
    new Random(6).nextBytes(literal);
    ByteArrayOutputStream stream = new ByteArrayOutputStream();
    stream.writeBytes(new byte[] {(byte) 0x88, (byte) 0x80, 0x40}); // 2^20 + 8 bytes in all
    stream.writeBytes(new byte[] {(byte) (62 << 2), -1, -1, 0x0f}); // a literal of 2^20
    stream.writeBytes(literal);
    stream.writeBytes(new byte[] {7 << 2 | 3, 0, 0, 0x10, 0}); // 8 bytes from 2^20 back
    byte[] expected = Snappy.uncompress(stream.toByteArray());
    assertThat(Arrays.mismatch(decompress(stream.toByteArray(), expected.length), expected))
        .isNegative();
  }

  private byte[] decompress(byte[] compressed, int size) throws IOException {
    Path file = Files.write(folder.resolve("snappy"), compressed);
    try (FileBytes bytes = FileBytes.open(Rows.HADOOP, Rows.file(file))) {
      return new SnappyStream(new ChunkInput(bytes, 0, compressed.length), size).readBytes(size);
    }
  }
}
