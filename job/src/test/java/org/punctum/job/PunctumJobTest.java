package org.punctum.job;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.core.Punctum;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.Optics;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Frames;
import org.punctum.job.cli.Results;
import org.punctum.testkit.DuckDb;

class PunctumJobTest {
  @Test
  void reconstructsOnTheCallersSession(@TempDir Path folder) {
    SparkSession spark =
        SparkSession.builder().config(Commands.engine().context().getConf()).getOrCreate();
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
}
