package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.datasets.store.ForgetfulDisk;
import org.punctum.datasets.store.ForgetfulDisk.Loss;
import org.punctum.job.cli.Commands;

/** Runs on a disk that forgets what was not forced, and what a power cut leaves behind. */
class PowerCutTest {
  @TempDir Path folder;
  private Nights nights;

  @BeforeEach
  void begin() throws IOException {
    nights = new Nights(folder);
  }

  /** The frames of signal 1 are gone, so the result holds the only copy. */
  @Tag("slow")
  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "NOTHING")
  void anIncrementLosesNothingAtAnyStep(Loss loss) throws IOException {
    Path taped = nights.deliver("a", "signal_id = 1");
    nights.deliver("b", "signal_id = 2");
    nights.reconstruct("--incremental").expect(0);
    nights.deliver("c", "signal_id = 3");
    nights.reconstruct("--incremental").expect(0);
    Files.delete(taped);
    nights.version = 2;
    nights.deliver("b", "signal_id in (2, 4)");

    atEveryStep(loss, "--incremental", "1:v1 2:v2 3:v1 4:v2");
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "NOTHING")
  void overwritingLeavesTheOldResultOrTheNewAtAnyStep(Loss loss) throws IOException {
    nights.deliver("a", "signal_id = 1");
    nights.reconstruct().expect(0);
    nights.version = 2;
    nights.deliver("a", "signal_id = 1");

    atEveryStep(loss, "--overwrite", "1:v2");
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(value = Loss.class, mode = EnumSource.Mode.EXCLUDE, names = "NOTHING")
  void aSingleRunThatIsCutAtAnyStepIsDoneAgain(Loss loss) throws IOException {
    nights.deliver("a", "signal_id = 1");
    atEveryStep(loss, "--allow-rejects", "1:v1");
  }

  @Test
  void aSingleRunForcesNothingAndTheNextCommitForcesItsFilesToo() throws IOException {
    Path taped = nights.deliver("a", "signal_id = 1");
    try (ForgetfulDisk disk = new ForgetfulDisk(nights.result.getParent())) {
      nights.reconstruct(disk).expect(0);
      assertThat(disk.forces()).isZero();

      Files.delete(taped);
      nights.deliver("b", "signal_id = 2");
      nights.reconstruct(disk, "--incremental").expect(0);
      disk.restart(Loss.BYTES_AND_NAMES);
    }
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1");
  }

  @Test
  void pixelsThatASingleRunHasLostAreNoticedAndMadeAgain() throws IOException {
    nights.deliver("a", "signal_id = 1");
    nights.reconstruct().expect(0);
    cut(nights.result.resolve("signals").toFile().listFiles()[0].toPath(), 0);

    assertThat(Commands.run("inspect", nights.result).expect(1).err()).contains("power cut");
    assertThat(nights.reconstruct("--incremental").expect(0).out()).contains("1 ok", "_damaged");
    assertThat(nights.signals()).isEqualTo("1:v1");
    assertThat(nights.result.resolve("_damaged/quality")).isNotEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 200})
  void theSpareStandsInForATornRecord(int length) throws IOException {
    twoNights();
    cut(nights.result.resolve("_run-2.json"), length);

    Commands.run("inspect", nights.result).expect(0);
    nights.deliver("c", "signal_id = 3");
    assertThat(nights.reconstruct("--incremental").expect(0).out()).contains("2 more unchanged");
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1 3:v1");
  }

  @Test
  void theEarlierRecordStandsIfTheNewestIsTornAndHasNoSpare() throws IOException {
    byte[] earlier = twoNights();
    Files.write(nights.result.resolve("_run-1.json"), earlier);
    Files.write(nights.result.resolve("_run-2.json"), new byte[300]);
    Files.delete(nights.result.resolve("_run-2.spare"));

    assertThat(nights.reconstruct("--incremental").expect(0).out()).contains("1 more unchanged");
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1");
  }

  @Test
  void withoutAnyRecordOnlyOverwritingGivesUpEarlierNightsAndItDeletesNothing() throws IOException {
    twoNights();
    cut(nights.result.resolve("_run-2.json"), 0);
    cut(nights.result.resolve("_run-2.spare"), 0);

    assertThat(nights.reconstruct("--incremental").expect(1).err())
        .contains("_run-2.json is damaged", "--overwrite");
    assertThat(nights.signals()).isEqualTo("1:v1 2:v1");
    nights.reconstruct("--overwrite").expect(0);
    assertThat(nights.signals()).isEqualTo("2:v1");
    assertThat(nights.result.resolve("_damaged/signals").toFile().list()).hasSize(2);
  }

  @Tag("slow")
  @Test
  void noSummarySaysPublishedAfterAFullDisk() throws IOException {
    Path copy = folder.resolve("summary.json");
    nights.deliver("a", "signal_id = 1");
    for (int step = 0; ; step += 3) {
      nights.reconstruct("--overwrite", "--summary", copy).expect(0);
      try (ForgetfulDisk disk = new ForgetfulDisk(nights.result.getParent())) {
        disk.fillAfter(step);
        if (nights.reconstruct(disk, "--overwrite", "--summary", copy).exitCode() == 0) {
          assertThat(step).isPositive();
          return;
        }
      }
      assertThat(List.of(copy, nights.result.resolve("_summary.json"))).noneMatch(Files::exists);
    }
  }

  /** Returns the first night's record. That night's input is gone. */
  private byte[] twoNights() throws IOException {
    Path taped = nights.deliver("a", "signal_id = 1");
    nights.reconstruct("--incremental").expect(0);
    byte[] record = Files.readAllBytes(nights.result.resolve("_run-1.json"));
    Files.delete(taped);
    nights.deliver("b", "signal_id = 2");
    nights.reconstruct("--incremental").expect(0);
    return record;
  }

  private void atEveryStep(Loss loss, String option, String expected) throws IOException {
    Path results = nights.result.getParent();
    Path yesterday = Files.createDirectory(folder.resolve("yesterday"));
    FileUtils.copyDirectory(results.toFile(), yesterday.toFile());
    boolean hadResult = Files.exists(nights.result);
    for (int step = 0; ; step++) {
      FileUtils.cleanDirectory(results.toFile());
      FileUtils.copyDirectory(yesterday.toFile(), results.toFile());
      try (ForgetfulDisk disk = new ForgetfulDisk(results)) {
        disk.stopAfter(step);
        boolean published = nights.reconstruct(disk, option).exitCode() == 0;
        boolean struck = disk.restart(loss);
        String next = nights.reconstruct(disk, "--incremental").expect(0).out();
        assertThat(nights.signals()).as("step %d", step).isEqualTo(expected);
        if (hadResult) {
          assertThat(nights.result.resolve("_damaged")).as("step %d", step).doesNotExist();
          assertThat(next).as("step %d", step).contains(published ? "Nothing new" : "Result");
        }
        if (!struck) {
          assertThat(step).isGreaterThan(10);
          return;
        }
      }
    }
  }

  private static void cut(Path file, int length) throws IOException {
    Files.write(file, Arrays.copyOf(Files.readAllBytes(file), length));
  }
}
