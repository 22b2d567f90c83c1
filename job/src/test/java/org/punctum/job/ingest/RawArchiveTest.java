package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.SharedFiles;

/** A simulated detector archive, whose truth was computed in NumPy. */
class RawArchiveTest {
  @TempDir Path folder;

  @Test
  void givesItsTruthInTwoStepsAndInOne() {
    Path archive = SharedFiles.path("cases/raw-archive");
    List<Object> raw =
        List.of(
            "--input",
            archive.resolve("scan.h5"),
            "--dark",
            archive.resolve("dark.tif"),
            "--flat",
            archive.resolve("flat.npy"));
    Path table = folder.resolve("table");
    assertThat(Commands.run("ingest", raw, "--output", table).expect(0).out())
        .contains("12 frames of 3 signals", "Lost values: 36");
    Path result = folder.resolve("result");
    for (List<Object> input : List.of(List.<Object>of("--input", table), raw)) {
      Commands.run("reconstruct", input, "--centered", "--output", result, "--overwrite").expect(0);
      Commands.run(
              "compare",
              "--result",
              result,
              "--truth",
              archive.resolve("truth.parquet"),
              "--max-nmse",
              1e-5)
          .expect(0);
    }
  }
}
