package org.punctum.udfs.sql;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.contract.UsageException;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;
import org.punctum.udfs.LocalSpark;

class PunctumSqlTest {
  private static SparkSession spark;

  @TempDir static Path folder;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder().sparkContext(LocalSpark.context().sc()).getOrCreate().newSession();
    spark.conf().set("spark.sql.shuffle.partitions", "2");
    PunctumSql.register(spark);
  }

  @ParameterizedTest
  @CsvSource({
    "psi-fourier-centered, --centered --anchor=53 --estimator ml, 1e-20",
    "phi-direct, --ensemble phi --optics direct, 1e-20",
    "layout-scattered-runs, '', 1e-10",
    "layout-masks-from-zero, '', 1e-10",
    "layout-value-per-row, '', 1e-10",
    "layout-other-spelling, '', 1e-10",
    "bad-signals, '', 1e-10"
  })
  void reconstructsTheReferenceCases(String name, String options, double maxNmse) {
    Path reference = SharedFiles.path("cases/" + name);
    spark.read().parquet(reference + "/input").createOrReplaceTempView("intensities");
    spark.read().parquet(reference + "/truth.parquet").createOrReplaceTempView("truth");

    List<Row> rows =
        sql(
            """
            SELECT s.status, s.reason, t.re IS NOT NULL, punctum_nmse(s.re, s.im, t.re, t.im)
            FROM (%s) s FULL JOIN truth t ON string(s.signal_id) = t.signal_id
            """
                .formatted(documented(0).replace("--optics fourier", options)));

    assertThat(rows).hasSizeGreaterThan(2);
    for (Row row : rows) {
      if (row.getBoolean(2)) {
        assertThat(row.getDouble(3)).isLessThan(maxNmse);
      } else {
        assertThat(row.getString(0)).isEqualTo("rejected");
        assertThat(row.getString(1)).isNotBlank();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "psi-direct-anchor, --optics direct --anchor 7",
    "phi-direct, --ensemble phi --optics direct"
  })
  void theStepsSolveTilesAndReportAMissingOne(String name, String options) {
    Path reference = SharedFiles.path("cases/" + name);
    Path tiles =
        DuckDb.write(
            """
            select signal_id, mask, 1 height, 64 width, n "offset", intensity[n + 1:n + 10] intensity
            from %s, range(0, 63, 10) t(n) where not (signal_id = 's2' and n = 20)
            """
                .formatted(DuckDb.table(reference.resolve("input"))),
            folder.resolve(name + ".parquet"));
    spark.read().parquet(tiles.toString()).createOrReplaceTempView("intensities");
    spark.read().parquet(reference + "/truth.parquet").createOrReplaceTempView("truth");

    List<Row> rows =
        sql(
            """
            SELECT reason, CASE WHEN reason IS NULL
                           THEN punctum_nmse(flatten(runs.re), flatten(runs.im), re, im) END
            FROM (SELECT signal_id, max(reason) reason, sort_array(collect_list(segment)) runs
                  FROM (%s) GROUP BY signal_id)
            JOIN truth USING (signal_id) ORDER BY signal_id
            """
                .formatted(documented(1).replace("--optics direct", options)));

    assertThat(rows.get(0).getDouble(1)).isLessThan(1e-20);
    assertThat(rows.get(1).getDouble(1)).isLessThan(1e-20);
    assertThat(rows.get(2).getString(0)).contains("missing at offset 20");
  }

  @Test
  void selfCalibratesWholeSignalsAndTilesAlike() {
    sql(
        """
        CREATE OR REPLACE TEMP VIEW intensities AS
        SELECT 'a' signal_id, m mask, 40 height, 50 width, n offset, transform(sequence(n, n + 499),
          k -> if(m = 2, 1.25, 1) * (2 + cos(0.7 * (k % 50) + 0.3 * (k div 50) - radians(60 * m)))
               + hash(k, m) / 1e12) intensity
        FROM range(6) masks(m), range(0, 2000, 500) offsets(n)
        """);
    String options = "--optics reference --phase-steps 0,60,120,180,240,300 --self-calibrate";
    Row row =
        sql("""
            SELECT status, fitted_exposures, punctum_nmse(flatten(runs.re), flatten(runs.im), re, im)
            FROM (%s), (SELECT sort_array(collect_list(segment)) runs FROM (%s))
            """
                .formatted(
                    documented(0).replace("--optics fourier", options),
                    documented(1).replace("--optics direct", options)))
            .get(0);

    assertThat(row.getString(0)).isEqualTo("ok");
    assertThat(Double.parseDouble(row.getString(1).split(",", -1)[2]))
        .isCloseTo(1.25, within(1e-3));
    assertThat(row.getDouble(2)).isLessThan(1e-20);
  }

  @Test
  void aBlockGivesItsMatrixAndTheAnchor() {
    // p = 2 and z = 0 give b = 4α², 4|β|², 4α², 4|β|². The second block has lost a value.
    Row row =
        sql("""
            SELECT first(blocks.q11), first(blocks.q22),
                   punctum_anchor(punctum_pool_anchor(blocks.survey)).amplitude
            FROM (
              SELECT punctum_solve_blocks(collect_list(struct(*)), '--optics reference') blocks
              FROM (
                SELECT id mask, 2 width, array(b, nullif(b, if(id = 1, b, 0))) intensity
                FROM (SELECT id, 2 + pow(-1, id) * 2 / sqrt(3) b FROM range(1, 5))))
            """)
            .get(0);

    assertThat(row.<Double>getList(0).get(0)).isCloseTo(4, within(1e-14));
    assertThat(row.<Double>getList(1).get(0)).isCloseTo(0, within(1e-14));
    assertThat(row.getList(0).get(1)).isNull();
    assertThat(row.getDouble(2)).isCloseTo(2, within(1e-14));
  }

  @Test
  void amplitudeAndPhaseGoElementByElement() {
    Row row =
        sql("""
            SELECT punctum_amplitude(array(3, null), array(4F, 1F)),
                   punctum_phase(array(0.0, -1.0), array(2L, 0L)),
                   punctum_nmse(array(0, 0), array(2, 2), array(1, 1), array(0, 0))
            """)
            .get(0);

    assertThat(row.getList(0)).isEqualTo(Arrays.asList(5.0, null));
    assertThat(row.getList(1)).containsExactly(Math.PI / 2, Math.PI);
    assertThat(row.getDouble(2)).isCloseTo(1, within(1e-15));
  }

  @Test
  void nullsGiveNull() {
    Row row =
        sql("""
            SELECT punctum_reconstruct(null, ''), punctum_reconstruct(array(), ''),
                   punctum_reconstruct(array(1), null), punctum_solve_blocks(null, ''),
                   punctum_pool_anchor(null), punctum_anchor(null), punctum_stitch(null, null),
                   punctum_amplitude(null, array(1)), punctum_phase(array(1), null),
                   punctum_nmse(array(1), array(1), array(1), null),
                   punctum_nmse(array(1), array(null), array(1), array(1))
            """)
            .get(0);

    assertThat(Stream.iterate(0, i -> i < row.size(), i -> i + 1).map(row::get))
        .hasSize(11)
        .containsOnlyNulls();
  }

  @Test
  void absurdShapesAndOffsetsRejectTheirSignal() {
    Row row =
        sql("""
            SELECT punctum_reconstruct(collect_list(struct(mask, intensity, 999999 height, 999999 width)),
                                       '').status,
                   punctum_reconstruct(collect_list(struct(mask, intensity, mask * 1e12 offset)), '').status
            FROM (SELECT id mask, array(1F) intensity FROM range(4))
            """)
            .get(0);
    assertThat(List.of(row.get(0), row.get(1))).containsOnly("rejected");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "punctum_reconstruct(array(), '--optic direct') | --optics",
        "punctum_reconstruct(array(), '--optics lens') | --optics must be one of fourier, direct, reference, bench, not 'lens'",
        "punctum_reconstruct(array(struct(1 mask)), '') | need a mask and an intensity",
        "punctum_amplitude(array(1, 2), array(1)) | re has 2 values and im 1",
        "punctum_phase('a', 'b') | re must be an array",
        "punctum_pool_anchor(X'00') | the survey field",
        "punctum_stitch(1, 2) | punctum_stitch takes"
      })
  void wrongUsageFailsTheQuery(String call, String message) {
    assertThatThrownBy(() -> sql("SELECT " + call))
        .rootCause()
        .isInstanceOf(UsageException.class)
        .hasMessageContaining(message);
  }

  @Test
  void theManualListsEveryFunction() {
    SqlFunction.all()
        .forEach(
            each ->
                assertThat(manual()).contains("| `" + each.name() + "(" + each.arguments() + ")`"));
  }

  @Test
  void sparkDescribesEveryFunction() {
    for (SqlFunction each : SqlFunction.all()) {
      assertThat(sql("DESCRIBE FUNCTION " + each.name()).toString()).contains(each.help());
    }
  }

  @Test
  void theTileQueryNeedsNoOffset() {
    Path reference = SharedFiles.path("cases/psi-direct-anchor");
    spark
        .read()
        .parquet(reference + "/input")
        .selectExpr("signal_id", "mask", "intensity", "1 height", "64 width")
        .createOrReplaceTempView("intensities");
    spark.read().parquet(reference + "/truth.parquet").createOrReplaceTempView("truth");

    List<Row> rows =
        sql(
            "SELECT punctum_nmse(segment.re, segment.im, re, im) FROM (%s) JOIN truth USING (signal_id)"
                .formatted(documented(1).replace("direct", "direct --anchor 7")));

    assertThat(rows).hasSize(3).allMatch(row -> row.getDouble(0) < 1e-20);
  }

  private static List<Row> sql(String query) {
    return spark.sql(query).collectAsList();
  }

  private static String documented(int query) {
    String block = manual().split("```sql\n", -1)[query + 1];
    return block.substring(0, block.indexOf("```"));
  }

  private static String manual() {
    try {
      return Files.readString(SharedFiles.checkout().resolve("docs/sql.md"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
