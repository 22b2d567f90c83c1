package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.SharedFiles;

/** What a run does with its output, its summary and corrupt files. */
class ReconstructionTest {
  @TempDir Path folder;
  private Nights nights;

  @BeforeEach
  void begin() throws IOException {
    nights = new Nights(folder);
    nights.deliver("good", "signal_id <= 2");
  }

  @Test
  void aRunLeavesTwoTablesARecordAndASummary() throws IOException {
    assertThat(nights.reconstruct().expect(0).out())
        .contains(
            "2 signals: 2 ok, 0 degraded, 0 rejected", "signals/s", "Result: " + nights.result);
    assertThat(nights.result.toFile().list())
        .containsExactlyInAnyOrder("signals", "quality", "_run-1.json", "_summary.json");
    JsonNode record = json(nights.result.resolve("_run-1.json"));
    assertThat(record.get("formatVersion").asInt()).isEqualTo(2);
    assertThat(record.at("/settings/optics").asText()).isEqualTo("reference");
    assertThat(record.at("/inputs/0/path").asText()).endsWith("archive/good.parquet");
    assertThat(nights.summary().get("outcome").asText()).isEqualTo("published");
    assertThat(nights.summary().get("pixels").asInt()).isEqualTo(6);

    var before = nights.files();
    assertThat(nights.reconstruct().expect(1).err()).contains("already exists", "--overwrite");
    assertThat(nights.files()).isEqualTo(before);
  }

  @Test
  void aFailedRunPublishesNothingAndSaysWhyInTheSummary() throws IOException {
    truncated();
    Path summary = folder.resolve("logs/summary.json");
    assertThat(nights.reconstruct("--summary", summary).expect(1).err()).contains("cut.parquet");
    assertThat(nights.result).doesNotExist();
    assertThat(json(summary).get("outcome").asText()).isEqualTo("failed");
    assertThat(json(summary).get("error").asText()).contains("cut.parquet");
  }

  @Test
  void aFailedOverwriteKeepsTheOldResult() throws IOException {
    nights.reconstruct().expect(0);
    var before = nights.files();
    Nights.corruptPixels(nights.deliver("rotten", "signal_id = 3"));
    nights.reconstruct("--overwrite").expect(1);
    assertThat(nights.files()).isEqualTo(before);
  }

  @Test
  void theInputIsNeverOverwritten() throws IOException {
    Object[] same = {
      "reconstruct",
      Nights.SETUP,
      "--input",
      nights.archive,
      "--output",
      nights.archive,
      "--overwrite"
    };
    assertThat(Commands.run(same).expect(1).err()).contains("not a Punctum result");
    assertThat(nights.archive.toFile().list()).containsExactly("good.parquet");

    nights.reconstruct().expect(0);
    Path inside = Files.move(nights.archive, nights.result.resolve("frames"));
    Commands.run(
            "reconstruct",
            Nights.SETUP,
            "--input",
            inside,
            "--output",
            nights.result,
            "--overwrite")
        .expect(0);
    assertThat(inside.resolve("good.parquet")).exists();
  }

  @Test
  void aResultInsideItsInputIsNotReadAsInput() {
    Path inside = nights.archive.resolve("result");
    Object[] run = {
      "reconstruct", Nights.SETUP, "--input", nights.archive, "--output", inside, "--incremental"
    };
    Commands.run(run).expect(0);
    assertThat(Commands.run(run).expect(0).out()).contains("Nothing new");
  }

  @Test
  void corruptFootersAndPagesAreSkippedAndListed() throws IOException {
    truncated();
    Nights.corruptPixels(nights.deliver("rotten", "signal_id = 4"));
    for (String night : new String[] {"2 ok", "Nothing new"}) {
      assertThat(nights.reconstruct("--incremental", "--skip-corrupt-files").expect(3).out())
          .contains(night, "Skipped 2 corrupt files", "cut.parquet", "rotten.parquet");
      assertThat(nights.summary().get("skippedFiles")).hasSize(2);
    }
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1");
    nights.reconstruct("--incremental").expect(1);

    nights.deliver("cut", "signal_id = 3");
    nights.deliver("rotten", "signal_id = 4");
    nights.reconstruct("--incremental", "--skip-corrupt-files").expect(0);
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:v1 4:v1");
  }

  @Test
  void aTableOfOnlyCorruptFilesFails() throws IOException {
    Nights.corruptPixels(nights.archive.resolve("good.parquet"));
    assertThat(nights.reconstruct("--skip-corrupt-files").expect(1).err())
        .contains("No rows can be read", "good.parquet");
    assertThat(nights.result).doesNotExist();
  }

  @Test
  void aSummaryThatCannotBeWrittenIsAWarning() throws IOException {
    Path occupied = Files.createDirectory(folder.resolve("occupied"));
    assertThat(nights.reconstruct("--summary", occupied).expect(0).out())
        .contains("Warning: " + occupied + " is a folder");
    nights.reconstruct("--overwrite", "--summary", nights.result.resolve("mine.json")).expect(2);
  }

  @Test
  void theShippedSettingsRun() {
    Path conf = SharedFiles.checkout().resolve("conf");
    Path summary = folder.resolve("summary.json");
    nights.reconstruct("--config", conf.resolve("laptop.properties")).expect(0);
    nights
        .reconstruct("--config", conf.resolve("nightly.properties"), "--summary", summary)
        .expect(0);
    assertThat(summary).content().contains("\"outcome\" : \"unchanged\"");
  }

  private void truncated() throws IOException {
    Path file = nights.deliver("cut", "signal_id = 3");
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), 100));
  }

  private static JsonNode json(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }
}
