package org.punctum.datasets.table;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.punctum.datasets.parquet.Rows.HADOOP;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Quality;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.OutputColumn;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.Rows;
import org.punctum.datasets.parquet.ScalarCursor;
import org.punctum.testkit.DuckDb;

/** What the writers write is read back by DuckDB. */
class WritersTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(Precision.class)
  void cutsALongSignalIntoRuns(Precision precision) {
    Path file = folder.resolve("a b%20:c/signals.parquet");
    Shape shape = new Shape(1100, 1001);
    int pixels = (int) shape.pixels();
    ComplexSamples values = ComplexSamples.of(ramp(pixels, 1), ramp(pixels, -2));
    try (SignalWriter writer =
        new SignalWriter(HADOOP, Rows.hadoop(file), ColumnType.LONG, precision, true)) {
      writer.write(new SignalSegment("-7", shape, 0, values, Samples.of(ramp(pixels, 0.5))));
      writer.write(new SignalSegment("8", Shape.line(1), 0, values.slice(0, 1), null));
    }
    String pixelRows =
        """
        (select signal_id, "offset" + generate_subscripts(re, 1) - 1 as i, unnest(re) as re,
          unnest(im) as im, unnest(variance) as v from %s where height = 1100 and width = 1001)
        """
            .formatted(DuckDb.table(file));
    assertThat(
            DuckDb.number(
                "select count(distinct i) from "
                    + pixelRows
                    + " where signal_id = -7 and re = i and im = -2 * i and v = i / 2"))
        .isEqualTo(pixels);
    assertThat(
            DuckDb.query(
                "select max(len(re)) a, count(variance) b, count(*) c, any_value(typeof(im)) d from "
                    + DuckDb.table(file)))
        .containsExactly(Map.of("a", 262_144L, "b", 5L, "c", 6L, "d", precision + "[]"));
    assertThat(file.getParent().toFile().list()).containsExactly("signals.parquet");
  }

  @Test
  void writesManyShortRowsWithStatistics() {
    Path file = folder.resolve("intensity.parquet");
    double[] frame = ramp(64, 1);
    try (IntensityWriter writer =
        new IntensityWriter(HADOOP, Rows.hadoop(file), ColumnType.STRING, Precision.DOUBLE)) {
      for (int row = 0; row < 40_000; row++) {
        frame[0] = row;
        writer.write("é" + (10_000 + row / 4), row % 4 + 1, new Shape(8, 8), Samples.of(frame));
      }
    }
    assertThat(
            DuckDb.number(
                "select count(*) from "
                    + DuckDb.table(file)
                    + " where list_sum(intensity) = 2016 + 4 * (signal_id[2:]::int - 10000) + mask - 1"))
        .isEqualTo(40_000);
    assertThat(
            DuckDb.query(
                "select min(stats_min_value) a, max(stats_max_value) b, count(*) c from"
                    + " parquet_metadata(%s) where column_id = 0".formatted(DuckDb.quote(file))))
        .containsExactly(Map.of("a", "é10000", "b", "é19999", "c", 3L));
  }

  @Test
  void carriesColumnsOfEveryType() {
    Path input =
        DuckDb.write(
            """
            select i % 3 = 0 as flag, if(i = 2, null, i::int - 4) as small, 18446744073709551615::ubigint - i::ubigint as big,
              (i / 4)::float as real, i / 3 as wide, ((i - 5) / 4)::decimal(20, 2) as exact, 'n' || i as status,
              date '1969-12-25' + i::int as day, timestamptz '1969-12-31 23:59:59.25+00' as utc,
              timestamp '2026-01-02 03:04:05.123456' as wall
            from range(19) t(i)
            """,
            folder.resolve("input.parquet"));
    Path file = folder.resolve("quality.parquet");
    copyAsCarried(input, file);
    String select = "select flag, small, big, real, wide, exact, %s as s, day, utc, wall from %s";
    assertThat(DuckDb.query(select.formatted("input_status", DuckDb.table(file))))
        .isEqualTo(DuckDb.query(select.formatted("status", DuckDb.table(input))));
    assertThat(
            DuckDb.number(
                "select count(*) from "
                    + DuckDb.table(file)
                    + " where status = 'rejected' and reason = 'why' and noise_level is null and"
                    + " input_fingerprint = -signal_id and big > 9223372036854775807"))
        .isEqualTo(19);
  }

  @Test
  void writesAnEmptyTable() {
    Path file = folder.resolve("empty.parquet");
    new QualityWriter(HADOOP, Rows.hadoop(file), ColumnType.STRING, List.of()).close();
    assertThat(DuckDb.number("select count(status) from " + DuckDb.table(file))).isZero();
    try (QualityReader reader = QualityReader.open(HADOOP, Rows.file(file))) {
      assertThat(reader.nextRow()).isFalse();
    }
  }

  @Test
  void neverReplacesAFile() throws IOException {
    Path file = Files.writeString(folder.resolve("mine"), "precious");
    assertThatThrownBy(
            () -> new QualityWriter(HADOOP, Rows.hadoop(file), ColumnType.STRING, List.of()))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining("mine is in the way");
    assertThat(file).hasContent("precious");
  }

  @Test
  void leavesNoFooterAfterAFailure() {
    Path file = folder.resolve("half.parquet");
    try (IntensityWriter writer =
        new IntensityWriter(HADOOP, Rows.hadoop(file), ColumnType.STRING, Precision.FLOAT)) {
      assertThatThrownBy(() -> writer.write("a", 1, Shape.line(9), Samples.of(new float[8])))
          .isInstanceOf(IndexOutOfBoundsException.class);
    }
    assertThatThrownBy(() -> Rows.open(file)).hasMessageContaining("is truncated");
  }

  private static void copyAsCarried(Path input, Path file) {
    try (ParquetSource source = Rows.open(input)) {
      List<Column> columns = source.columns();
      List<OutputColumn> fields =
          columns.stream().map(c -> OutputColumn.scalar(c.name(), c.type())).toList();
      List<ScalarCursor> cursors = columns.stream().map(c -> source.scalars(0, c)).toList();
      try (QualityWriter writer =
          new QualityWriter(HADOOP, Rows.hadoop(file), ColumnType.INT, fields)) {
        for (int row = 0; row < source.rows(); row++) {
          List<Object> values = new ArrayList<>();
          cursors.forEach(cursor -> values.add(cursor.next()));
          writer.write(Integer.toString(row), Quality.rejected("why"), -row, "", values);
        }
      }
    }
  }

  private static double[] ramp(int length, double slope) {
    return IntStream.range(0, length).mapToDouble(i -> slope * i).toArray();
  }
}
