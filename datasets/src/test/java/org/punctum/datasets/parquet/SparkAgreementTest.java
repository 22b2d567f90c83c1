package org.punctum.datasets.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.parquet.column.ParquetProperties.WriterVersion;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

/** Our reader gives what Spark's own reader gives, whoever wrote the file. */
@Tag("slow")
class SparkAgreementTest {
  /** Spark has no type for these; DuckDB checks them instead. */
  private static final Set<String> UNKNOWN_TO_SPARK = Set.of("float16", "list<float16>");

  private static SparkSession spark;

  @TempDir Path folder;

  @BeforeAll
  static void startSpark() {
    spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.log.level", "ERROR")
            .config("spark.sql.datetime.java8API.enabled", true)
            .config("spark.sql.parquet.binaryAsString", true)
            .getOrCreate();
  }

  @AfterAll
  static void stopSpark() {
    spark.stop();
  }

  @ParameterizedTest
  @CsvSource({
    "UNCOMPRESSED, PARQUET_1_0, false, false",
    "UNCOMPRESSED, PARQUET_2_0, true, false",
    "SNAPPY, PARQUET_1_0, true, false",
    "SNAPPY, PARQUET_2_0, false, false",
    "GZIP, PARQUET_1_0, false, true",
    "GZIP, PARQUET_2_0, true, false",
    "ZSTD, PARQUET_1_0, true, false",
    "ZSTD, PARQUET_2_0, false, true",
    "LZ4, PARQUET_1_0, false, false",
    "LZ4, PARQUET_2_0, true, false",
    "LZ4_RAW, PARQUET_1_0, true, false",
    "LZ4_RAW, PARQUET_2_0, false, false"
  })
  void fromParquetJava(
      CompressionCodecName codec, WriterVersion version, boolean dictionary, boolean split) {
    Path file =
        ParquetJava.write(
            folder.resolve("t.parquet"),
            90,
            900,
            options ->
                options
                    .withCompressionCodec(codec)
                    .withWriterVersion(version)
                    .withDictionaryEncoding(dictionary)
                    .withDictionaryPageSize(8000)
                    .withByteStreamSplitEncoding(split));
    assertThat(assertAgreement(file)).isEqualTo(7);
  }

  @ParameterizedTest
  @CsvSource({"snappy, false", "lz4, true", "zstd, false", "none, true"})
  void fromSpark(String codec, boolean legacy) {
    spark.conf().set("spark.sql.parquet.writeLegacyFormat", legacy);
    Path table = folder.resolve("table");
    spark
        .range(0, 12, 1, 1)
        .selectExpr(
            "concat('s', id div 4) as signal_id",
            "cast(id % 4 as tinyint) as mask",
            "timestamp_micros(id * 86400000001 - 99999999999) as taken",
            "date_from_unix_date(cast(id as int) - 5) as day",
            "cast(id / 8 - 1 as decimal(25, 4)) as exposure",
            "transform(sequence(1, if(id = 5, 150000, 99)), i -> float(hash(id, i) / 3)) as noise",
            "transform(sequence(1, 3000), i -> nullif(double(pmod(hash(id, i), 40)), 7)) as counts",
            "if(id = 2, null, array_repeat(cast(id as smallint), cast(id as int))) as flat")
        .write()
        .option("compression", codec)
        .parquet(table.toString());
    assertThat(assertAgreement(Path.of(Rows.file(table).hadoopPath().toUri()))).isEqualTo(8);
  }

  @ParameterizedTest
  @CsvSource({"snappy, v1", "zstd, v2"})
  void fromDuckDb(String codec, String version) {
    Path file = folder.resolve("t.parquet");
    DuckDb.query(
        """
        copy (select 's' || i as id, if(i = 3, null, i) as number,
          [nullif(hash(i, j) %% 50, 7)::usmallint for j in range(i * 99)] as counts,
          if(i = 4, null, [hash(i, j)::float for j in range(i * 99)]) as noise from range(40) t(i))
        to %s (format parquet, compression %s, parquet_version %s)
        """
            .formatted(DuckDb.quote(file), codec, version));
    assertThat(assertAgreement(file)).isEqualTo(4);
  }

  @Test
  void fromOurWriter() {
    Path file = folder.resolve("t.parquet");
    List<OutputColumn> fields =
        List.of(
            OutputColumn.scalar("id", ColumnType.STRING),
            OutputColumn.scalar("exact", new ColumnType(ColumnType.Kind.DECIMAL, 9, 2)),
            OutputColumn.list("floats", Precision.FLOAT),
            OutputColumn.list("doubles", Precision.DOUBLE));
    Random random = new Random(2);
    Samples values = Samples.of(random.doubles(9000).toArray());
    try (ParquetSink sink = ParquetSink.create(Rows.HADOOP, Rows.hadoop(file), fields, 1 << 20)) {
      for (int row = 0; row < 50; row++) {
        sink.add("s" + row);
        sink.add(row - 25);
        sink.add(values, row, row % 5 == 0 ? row % 2 : 8000);
        sink.add(values, 0, random.nextInt(9000));
      }
    }
    assertThat(assertAgreement(file)).isEqualTo(4);
    List<Row> found = spark.read().parquet(file.toString()).where("id = 's41'").collectAsList();
    assertThat(found).singleElement().matches(row -> row.getDecimal(1).intValue() == 16);
  }

  @Test
  void fromThePublicFiles() throws IOException {
    try (Stream<Path> files = Files.list(SharedFiles.path("formats/parquet"))) {
      List<Path> readable = files.filter(SparkAgreementTest::hasTypesOfSpark).toList();
      assertThat(readable).hasSizeGreaterThanOrEqualTo(5);
      assertThat(readable.stream().map(SparkAgreementTest::assertAgreement)).doesNotContain(0);
    }
  }

  private static boolean hasTypesOfSpark(Path file) {
    try (ParquetSource source = Rows.open(file)) {
      return source.columns().stream().map(Column::typeName).noneMatch(UNKNOWN_TO_SPARK::contains);
    }
  }

  /** Returns how many columns were compared. */
  private static int assertAgreement(Path file) {
    List<Row> rows = spark.read().parquet(file.toString()).collectAsList();
    int compared = 0;
    try (ParquetSource source = Rows.open(file)) {
      for (Column column : source.columns()) {
        List<Object> cells = new ArrayList<>();
        rows.forEach(row -> cells.add(cell(row, column)));
        if (column.isNumeric()) {
          Rows.assertNumbers(
              source, column, cells.stream().map(c -> Rows.numbers(c, column.isList())).toList());
        }
        if (column.isScalar()) {
          assertThat(Rows.scalars(source, column).toString()).isEqualTo(cells.toString());
        }
        compared += column.isNumeric() || column.isScalar() ? 1 : 0;
      }
    }
    return compared;
  }

  private static Object cell(Row row, Column column) {
    int index = column.index();
    return column.isList() && !row.isNullAt(index) ? row.getList(index) : row.get(index);
  }
}
