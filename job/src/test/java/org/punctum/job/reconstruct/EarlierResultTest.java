package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/**
 * A result in each stored format, which every later release must open. Never write them anew. Each
 * holds signals 1 and 2 of {@link Nights}, and signal 3 rejected for want of its last mask.
 */
@ParameterizedClass
@ValueSource(strings = {"result-0.1.0", "result-format-2"})
class EarlierResultTest {
  @Parameter String fixture;
  @TempDir Path folder;
  private Nights nights;

  @BeforeEach
  void copyTheResult() throws Exception {
    nights = new Nights(folder);
    Path stored = Path.of(getClass().getResource(fixture).toURI());
    FileUtils.copyDirectory(stored.toFile(), nights.result.toFile());
  }

  @Test
  void everyCommandReadsItWhole() throws IOException {
    String pixels =
        "select s as signal_id, 0 as \"offset\", 1 as height, 3 as width,"
            + " [1, s, 3]::double[] as re, [0, 0, 0]::double[] as im from range(1, 3) t(s)";
    Path truth = DuckDb.write(pixels, folder.resolve("truth.parquet"));
    Commands.run("compare", "--result", nights.result, "--truth", truth, "--max-nmse", 1e-12)
        .expect(0);

    Path arrays = folder.resolve("arrays");
    Commands.run("export", "--result", nights.result, "--output", arrays).expect(0);
    assertThat(arrays.toFile().list()).contains("1.npy", "2.npy").doesNotContain("3.npy");

    Commands.run("report", "--result", nights.result).expect(0);
    assertThat(Files.readString(nights.result.resolve("report.html")))
        .contains("mask 4 is missing", "phase steps 0,90,180,270");
    assertThat(Commands.run("inspect", nights.result).expect(0).out()).contains("rejected");
  }

  @Test
  void anIncrementalRunContinuesIt() throws IOException {
    nights.version = 2;
    nights.deliver("tuesday", "signal_id in (2, 3, 4)");
    nights.reconstruct("--incremental").expect(0);

    assertThat(nights.signals()).isEqualTo("1:v1 2:v2 3:v2 4:v2");
    assertThat(nights.summary().get("totals"))
        .hasToString("{\"degraded\":0,\"ok\":4,\"rejected\":0}");
    assertThat(
            DuckDb.query(
                "select operator from " + nights.table("quality") + " where signal_id = 1"))
        .hasToString("[{operator=Ada}]");
  }
}
