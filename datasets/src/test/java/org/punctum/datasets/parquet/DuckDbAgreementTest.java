package org.punctum.datasets.parquet;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

/** DuckDB also reads the types and encodings that Spark does not. */
class DuckDbAgreementTest {
  private static final String LISTS =
      """
      select 'signal ' || i // 4 as id, i % 3 = 0 as flag, if(i % 5 = 0, null, i * i) as square,
        if(i % 17 = 3, null, [if(hash(i, j) % 11 = 0, null, (hash(i, j) % 100003)::float / 7)::float
          for j in range(i * 37 % 700)]) as sparse,
        [(hash(i, j) % 1000003)::double / 3 for j in range(if(i = 7, 90000, 9))] as wide,
        [(hash(i, j) % 300)::usmallint for j in range(200)] as counts,
        [hash(i, j) for j in range(5)] as huge,
        [(4294967295 - i * j)::uinteger for j in range(5)] as large,
        [(j - 3)::tinyint for j in range(7)] as tiny,
        [((i - 50) * j / 8)::decimal(9, 3) for j in range(4)] as short_decimal,
        [((i - 50) * j / 8)::decimal(30, 3) for j in range(4)] as long_decimal
      from range(120) t(i)
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "uncompressed,v1",
    "snappy,v1",
    "snappy,v2",
    "gzip,v2",
    "zstd,v1",
    "lz4_raw,v2",
    "brotli,v1"
  })
  void readsWhatDuckDbWrites(String codec, String version) {
    Path file = folder.resolve("t.parquet");
    DuckDb.query(
        "copy (%s) to %s (format parquet, compression %s, parquet_version %s)"
            .formatted(LISTS, DuckDb.quote(file), codec, version));
    assertThat(assertAgreement(file)).isEqualTo(11);
  }

  @Test
  void readsListsOfLists() {
    Path file =
        DuckDb.write(
            """
            select if(i % 9 = 4, null, [if(hash(i, j) % 13 = 0, null,
                [if(hash(i, j, k) % 7 = 0, null, i + j * k) for k in range((hash(j, i) % 90)::int)])
              for j in range(i * 5 % 23)]) as lines from range(60) t(i)""",
            folder.resolve("t.parquet"));
    List<Map<String, Object>> rows =
        DuckDb.query(
            """
            select flatten(lines) as flat, greatest(1, len(lines)) as count,
              coalesce(list_max([len(line) for line in lines]), 0) as longest from %s"""
                .formatted(DuckDb.table(file)));
    try (ParquetSource source = Rows.open(file);
        ListCursor cursor = source.lists(0, source.columns().get(0))) {
      Rows.assertNumbers(
          source,
          source.columns().get(0),
          rows.stream().map(row -> Rows.numbers(row.get("flat"), true)).toList());
      for (int row = 0; row < rows.size(); row++) {
        cursor.seek(row);
        LongSummaryStatistics lengths = cursor.skipInnerLists();
        assertThat(rows.get(row))
            .containsEntry("count", lengths.getCount())
            .containsEntry("longest", lengths.getMax());
      }
    }
  }

  @Test
  void readsThePublicFiles() throws Exception {
    try (Stream<Path> files = Files.list(SharedFiles.path("formats/parquet"))) {
      assertThat(files.map(DuckDbAgreementTest::assertAgreement)).isNotEmpty().doesNotContain(0);
    }
  }

  @Test
  void givesEachScalarItsJavaType() {
    Path file =
        DuckDb.write(
            """
            select true, -3::tinyint, 18446744073709551615::ubigint, 1.5::float, 2.5::double,
              -12.50::decimal(20, 2), 'größe', date '1969-12-31',
              timestamptz '1969-12-31 23:59:59.25+00', timestamp_ns '2026-01-02 03:04:05.123456789',
              time '12:30:01', uuid '123e4567-e89b-12d3-a456-426614174000', '\\xFF\\x01'::blob,
              null::int, {'a': 1, 'b': 2}, [[1]], ['text'], 7
            """,
            folder.resolve("t.parquet"));
    try (ParquetSource source = Rows.open(file)) {
      List<Object> row = new ArrayList<>();
      source.columns().stream()
          .filter(Column::isScalar)
          .forEach(column -> row.addAll(Rows.scalars(source, column)));
      assertThat(row)
          .containsExactly(
              true,
              -3L,
              new BigInteger("18446744073709551615"),
              1.5f,
              2.5,
              new BigDecimal("-12.50"),
              "größe",
              LocalDate.of(1969, 12, 31),
              Instant.ofEpochMilli(-750),
              LocalDateTime.parse("2026-01-02T03:04:05.123456789"),
              "12:30:01",
              "123e4567-e89b-12d3-a456-426614174000",
              "0xff01",
              null,
              7L);
      assertThat(String.join(" ", source.columns().stream().map(Column::typeName).toList()))
          .isEqualTo(
              "boolean int8 uint64 float double decimal(20,2) string date timestamp timestamp time"
                  + " uuid binary int32 struct list<list<int32>> list<string> int32");
    }
  }

  /** Returns how many columns were compared. */
  private static int assertAgreement(Path file) {
    List<Map<String, Object>> rows = DuckDb.query("select * from " + DuckDb.table(file));
    int compared = 0;
    try (ParquetSource source = Rows.open(file)) {
      for (Column column : source.columns()) {
        List<Object> cells = rows.stream().map(row -> row.get(column.name())).toList();
        if (column.isNumeric()) {
          Rows.assertNumbers(
              source, column, cells.stream().map(c -> Rows.numbers(c, column.isList())).toList());
          compared++;
        } else if (column.isScalar() && !column.typeName().equals("binary")) {
          assertThat(Rows.scalars(source, column)).isEqualTo(cells);
          compared++;
        }
      }
    }
    return compared;
  }
}
