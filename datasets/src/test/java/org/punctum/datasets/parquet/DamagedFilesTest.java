package org.punctum.datasets.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.testkit.DuckDb;

/** A damaged file is refused by name: it never hangs, exhausts the heap or fails another way. */
@Timeout(120)
class DamagedFilesTest {
  private static final int TRIALS = Integer.getInteger("punctum.fuzz.trials", 400);

  @TempDir Path folder;

  @Test
  void namesATruncatedFile() throws IOException {
    byte[] whole = Files.readAllBytes(DuckDb.write("select 1", folder.resolve("whole.parquet")));
    for (int length = 0; length < whole.length; length++) {
      TableFile file = store(Arrays.copyOf(whole, length));
      assertThatThrownBy(() -> readAll(file))
          .isInstanceOfSatisfying(UnreadableFile.class, e -> assertThat(e.isCorrupt()).isTrue())
          .hasMessageStartingWith(folder.resolve("damaged.parquet") + " is truncated");
    }
  }

  @Test
  void namesAFileOfAnotherKindOrVersion() throws IOException {
    TableFile text = store("signal_id,mask,intensity\n".getBytes(StandardCharsets.UTF_8));
    assertThatThrownBy(() -> readAll(text)).hasMessageEndingWith("is not a Parquet file.");
    assertThatThrownBy(() -> readAll(fromDuckDb("kv_metadata {'punctum.format': '2'}")))
        .hasMessageEndingWith("has table format 2. Use a later Punctum.");
  }

  @Test
  void doesNotCallAVanishedFileCorrupt() throws IOException {
    TableFile file = store(new byte[100]);
    Files.delete(folder.resolve("damaged.parquet"));
    assertThatThrownBy(() -> readAll(file))
        .isInstanceOfSatisfying(UnreadableFile.class, e -> assertThat(e.isCorrupt()).isFalse())
        .hasMessageContaining("no longer there");
  }

  @Test
  void checksAPageOfWhichOnlyTheStartWasRead() throws IOException {
    Path file = folder.resolve("long.parquet");
    List<OutputColumn> fields = List.of(OutputColumn.list("values", Precision.FLOAT));
    Configuration conf = new Configuration(Rows.HADOOP);
    conf.setBoolean(ParquetSink.CHECKSUMS, true);
    try (ParquetSink sink = ParquetSink.create(conf, Rows.hadoop(file), fields, 1)) {
      sink.add(Samples.of(new float[500_000]), 0, 500_000);
    }
    byte[] bytes = Files.readAllBytes(file);
    bytes[1_900_000] ^= 1;
    ParquetSource source = ParquetSource.open(Rows.HADOOP, store(bytes));
    ListCursor cursor = source.lists(0, source.columns().get(0));
    cursor.seek(0);
    assertThat(cursor.read(Precision.FLOAT.allocate(10), 0, 10)).isEqualTo(10);
    assertThatThrownBy(source::close)
        .hasMessageContaining("corrupt in the column values: a page does not match its checksum");
  }

  @ParameterizedTest
  @CsvSource({
    "UNCOMPRESSED, PARQUET_1_0, true",
    "UNCOMPRESSED, PARQUET_2_0, false",
    "SNAPPY, PARQUET_1_0, false",
    "GZIP, PARQUET_2_0, true",
    "ZSTD, PARQUET_1_0, true",
    "LZ4, PARQUET_1_0, false"
  })
  void survivesRandomDamage(CompressionCodecName codec, WriterVersion version, boolean dictionary)
      throws IOException {
    byte[] whole = fromParquetJava(codec, version, dictionary, false);
    Random random = new Random(2);
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      byte[] bytes = whole.clone();
      for (int fault = random.nextInt(3); fault >= 0; fault--) {
        int at = random.nextInt(bytes.length);
        byte value = (byte) (random.nextBoolean() ? 0xff : random.nextInt());
        Arrays.fill(bytes, at, Math.min(bytes.length, at + 1 + random.nextInt(4)), value);
      }
      long before = allocatedBytes();
      refused += readOrRefuse(store(bytes)) == null ? 1 : 0;
      assertThat(allocatedBytes() - before).as("trial %d", trial).isLessThan(100 << 20);
    }
    assertThat(refused).isBetween(TRIALS / 10, TRIALS - 1);
  }

  @Test
  void checksumsLetNoWrongValueThrough() throws IOException {
    byte[] whole =
        fromParquetJava(CompressionCodecName.SNAPPY, WriterVersion.PARQUET_1_0, true, true);
    List<Object> expected = readAll(store(whole));
    int footer = whole.length - 8 - Buffers.wrap(whole).getInt(whole.length - 8);
    Random random = new Random(3);
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      byte[] bytes = whole.clone();
      bytes[random.nextInt(footer)] ^= (byte) (1 + random.nextInt(255));
      List<Object> read = readOrRefuse(store(bytes));
      refused += read == null ? 1 : 0;
      assertThat(read == null || read.equals(expected)).as("trial %d", trial).isTrue();
    }
    assertThat(refused).isGreaterThan(TRIALS / 2);
  }

  private byte[] fromParquetJava(
      CompressionCodecName codec, WriterVersion version, boolean dictionary, boolean checksums)
      throws IOException {
    return Files.readAllBytes(
        ParquetJava.write(
            folder.resolve("whole.parquet"),
            28,
            40,
            options ->
                options
                    .withCompressionCodec(codec)
                    .withWriterVersion(version)
                    .withDictionaryEncoding(dictionary)
                    .withPageWriteChecksumEnabled(checksums)));
  }

  private TableFile fromDuckDb(String option) {
    Path file = folder.resolve("duck.parquet");
    DuckDb.query(
        "copy (select 1) to %s (format parquet, %s)".formatted(DuckDb.quote(file), option));
    return Rows.file(file);
  }

  private TableFile store(byte[] bytes) throws IOException {
    Path file = Files.write(folder.resolve("damaged.parquet"), bytes);
    return new TableFile(Rows.hadoop(file).toString(), bytes.length, 0, Map.of());
  }

  private static List<Object> readOrRefuse(TableFile file) {
    try {
      return readAll(file);
    } catch (UnreadableFile e) {
      assertThat(e.getMessage()).contains("damaged.parquet ");
      assertThat(e.isCorrupt()).as(e.getMessage()).isTrue();
      return null;
    }
  }

  private static List<Object> readAll(TableFile file) {
    List<Object> columns = new ArrayList<>();
    try (ParquetSource source = ParquetSource.open(Rows.HADOOP, file)) {
      for (Column column : source.columns()) {
        if (column.isScalar()) {
          columns.add(Rows.scalars(source, column));
        } else if (column.isNumeric()) {
          columns.add(Rows.lists(source, column));
          try (ListCursor cursor = source.lists(0, column)) {
            cursor.seek(source.rows(0) - 1);
            cursor.skipRest();
          }
        }
      }
    }
    return columns;
  }

  private static long allocatedBytes() {
    return ((com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean())
        .getCurrentThreadAllocatedBytes();
  }
}
