package org.punctum.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.Punctum;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.Optics;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Frames;
import org.punctum.job.cli.Results;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

class PunctumJobTest {
  private static SparkSession spark;

  @BeforeAll
  static void start() {
    spark =
        SparkSession.builder()
            .config(Commands.engine().context().getConf())
            .getOrCreate()
            .newSession();
    spark.conf().set("spark.sql.shuffle.partitions", "2");
  }

  @Test
  void reconstructsOnTheCallersSession(@TempDir Path folder) {
    String table =
        DuckDb.write(
                "from (" + Frames.runs(3, 20, 20) + ") where signal_id < 2 or mask < 4",
                folder.resolve("in.parquet"))
            .toString();
    String result = folder.resolve("result").toString();
    PunctumJob job = new PunctumJob(spark, new Punctum().optics(Optics.REFERENCE));

    PunctumJob.Counts counts = job.reconstruct(table, result);

    assertThat(counts.ok()).isEqualTo(2);
    assertThat(counts.rejected()).isEqualTo(1);
    assertThat(spark.read().parquet(result + "/signals").count()).isEqualTo(2);
    assertThatThrownBy(() -> job.reconstruct(table, result))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining("exists");
    assertThat(job.incremental(table, result).unchanged()).isEqualTo(3);
    assertThat(job.overwrite(table, result).ok()).isEqualTo(2);
    Results.assertMatches(Path.of(result), Frames.truth(2, 20, folder.resolve("t.parquet")), 1e-25);
  }

  @Test
  void reconstructsDetectorFiles(@TempDir Path folder) {
    Path archive = SharedFiles.path("cases/raw-archive");
    PunctumJob job =
        new PunctumJob(spark, new Punctum().centered(true))
            .option("dark", archive + "/dark.tif")
            .option("flat", archive + "/flat.npy")
            .option("skip-corrupt-files", "false");

    job.reconstruct(archive + "/scan.h5", folder + "/result");

    Results.assertMatches(folder.resolve("result"), archive.resolve("truth.parquet"), 1e-5);
    assertThatThrownBy(() -> job.option("drak", "x").reconstruct("a", "b"))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining("Did you mean --dark?");
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({
    "layout-scattered-runs",
    "layout-value-per-row",
    "layout-other-spelling",
    "bad-signals"
  })
  void aDataFrameGivesTheJobsValues(String name, @TempDir Path folder) {
    String input = SharedFiles.path("cases/" + name + "/input").toString();
    PunctumJob job = new PunctumJob(spark, new Punctum().variance(true));
    job.reconstruct(input, folder + "/result");

    PunctumJob.Tables tables = job.reconstruct(spark.read().parquet(input));

    assertThat(tables.signals().collectAsList())
        .isNotEmpty()
        .containsExactlyInAnyOrderElementsOf(
            spark.read().parquet(folder + "/result/signals").collectAsList());
    // Malformed rows are described in other words.
    assertThat(tables.quality().drop("reason").collectAsList())
        .containsExactlyInAnyOrderElementsOf(
            spark
                .read()
                .parquet(folder + "/result/quality")
                .drop("reason", "input_file_keys", "input_fingerprint")
                .collectAsList());
  }

  @Test
  void aDataFrameMayHoldLinesOfCountsAndOtherColumns() {
    // The field and the reference are both 1. One value of signal 1 is lost.
    Dataset<Row> frames =
        spark.sql(
            """
            SELECT s AS `scan.id`, mask, 'x' status, mask step,
                   array(array(b, b, b), CASE s WHEN 1 THEN array(b, b, nullif(b, 4S))
                                                WHEN 2 THEN array(b) ELSE array(b, b, b) END) counts
            FROM VALUES (0), (1), (2), (null) t(s), VALUES (0, 4S), (1, 2S), (2, 0S), (3, 2S) u(mask, b)
            """);

    PunctumJob.Tables tables =
        new PunctumJob(
                spark,
                new Punctum()
                    .optics(Optics.REFERENCE)
                    .phaseSteps(0, 90, 180, 270)
                    .referenceIntensity(1))
            .option("columns", "signal_id=scan.id,intensity=counts")
            .reconstruct(frames);

    Map<String, Row> quality =
        tables.quality().collectAsList().stream()
            .collect(Collectors.toMap(row -> String.valueOf(row.get(0)), row -> row));
    assertThat(quality.get("0").<String>getAs("input_status")).isEqualTo("x");
    assertThat(quality.get("0").<Object>getAs("step")).isNull();
    assertThat(quality.get("1").<Long>getAs("repaired_pixels")).isEqualTo(1);
    assertThat(quality.get("2").<String>getAs("reason")).contains("a line has 1 values");
    assertThat(quality.get("null").<String>getAs("reason")).contains("null signal_id");
    assertThat(tables.signals().select("height", "width", "re").collectAsList())
        .hasSize(2)
        .allSatisfy(
            row -> {
              assertThat(List.of(row.get(0), row.get(1))).containsExactly(2L, 3L);
              assertThat(row.<Float>getList(2)).allMatch(re -> Math.abs(re - 1) < 1e-6);
            });
    assertThat(spark.conf().get("spark.sql.parquet.columnarReaderBatchSize")).isEqualTo("4096");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "1 signal_id, 1 mask | has no column 'intensity'",
        "1.5 signal_id, 1 mask, 1 intensity | a string or an integer",
        "1 signal_id, 1 mask, array(true) intensity | intensity (array<boolean>)",
        "1 signal_id, 1 mask, 2 MASK, 1 intensity | more than one column 'mask'",
        "1 signal_id, 1 mask, 1 intensity, 1 width | only one of height and width"
      })
  void wrongColumnsAreRefusedAtOnce(String columns, String message) {
    PunctumJob job = new PunctumJob(spark, new Punctum());
    assertThatThrownBy(() -> job.reconstruct(spark.sql("SELECT " + columns)))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining(message);
  }
}
