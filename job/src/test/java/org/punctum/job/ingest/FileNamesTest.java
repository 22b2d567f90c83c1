package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/** What the numbers in the names of single images say about their signals. */
class FileNamesTest {
  private Archive archive;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    archive = new Archive(temporary);
  }

  /** Writes frames whose values count from 1 in the order of the names. */
  private void frames(String names) throws IOException {
    String[] stems = names.split(" ", -1);
    for (int i = 0; i < stems.length; i++) {
      archive.frame("in/" + stems[i] + ".npy", i + 1);
    }
  }

  private void numbered(String pattern, int... numbers) throws IOException {
    for (int number : numbers) {
      archive.frame("in/" + pattern.formatted(number) + ".npy", number % 100);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "v_0V v_0.25V v_0.5V v_1V | 1 2 3 4",
        "v_0,0 v_0,25 v_0,5 v_0,75 | 1 2 3 4",
        "z_-1.5 z_-0.5 z_0.5 z_1.5 | 1 2 3 4",
        "z-2 z-1 z0 z1 | 1 2 3 4",
        "p-135 p-45 p+45 p+135 | 1 2 3 4",
        "p_-4 p_-3 p_-2 p_-1 | 1 2 3 4",
        "scan-1 scan-2 scan-3 scan-4 | 1 2 3 4",
        "scan-1 scan-2 scan-3 scan-4 scan1 scan2 scan3 scan4 | 1 2 3 4, 5 6 7 8",
        "run1.8 run1.9 run1.10 run1.11 | 1 2 3 4",
        "d0 d1 d5 d10 | 1 2 3 4",
        "_DSC0001 _DSC0002 _DSC0003 _DSC0004 | 1 2 3 4",
        "a b c d | 1 2 3 4",
        "i1_a i1_b i1_c i1_d i2_a i2_b i2_c i2_d | 1 2 3 4, 5 6 7 8",
        "t0_gfp t1_gfp t2_gfp t3_gfp t0_rfp t1_rfp t2_rfp t3_rfp | 1 2 3 4, 5 6 7 8",
        "t0_z0 t1_z0 t2_z0 t3_z0 t0_z1 t1_z1 t2_z1 t3_z1 | 1 2 3 4, 5 6 7 8",
        "c1_1 c1_2 c1_3 c1_4 c2_5 c2_6 c2_7 c2_8 | 1 2 3 4, 5 6 7 8",
        "f1_12-00-59 f2_12-00-59 f3_12-01-00 f4_12-01-02 | 1 2 3 4",
        "20240101_120001 20240101_120002 20240101_120004 20240101_120005 | 1 2 3 4",
        "f1 f2 f3 f4 f11 f12 f13 f14 | 1 2 3 4, 5 6 7 8",
        "f1 f2 f3 f4 f6 f7 f8 f9 f11 f12 f13 f14 | 1 2 3 4, 5 6 7 8, 9 10 11 12"
      })
  void namesAreGroupedAsPeopleReadThem(String names, String signals) throws IOException {
    frames(names);
    assertThat(archive.ingest("--input @in").expect(0).err())
        .containsOnlyOnce("Grouped the frames")
        .doesNotContain("dropped");
    assertThat(archive.signals().values()).containsExactlyInAnyOrder(signals.split(", "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "t0_z0 t0_z1 t1_z0 t1_z1 | t (2), z (2), and none of them fits",
        "f1_ch0 f2_ch1 f3_ch0 f4_ch1 | a second number that varies, ch",
        "f1 f2 f3 f2000 | jump in the middle of a signal"
      })
  void namesThatWouldMixFramesAreRefused(String names, String message) throws IOException {
    frames(names);
    assertThat(archive.ingest("--input @in").expect(1).err()).contains(message, "--pattern");
    archive.ingest("--input @in --mask-axis none").expect(0);
    assertThat(archive.signals().values()).containsExactly("1 2 3 4");
  }

  @Test
  void theUserChoosesBetweenCountersThatBothFit() throws IOException {
    for (int i = 0; i < 16; i++) {
      archive.frame("in/time%d_z%d.npy".formatted(i / 4, i % 4), i);
    }
    assertThat(archive.ingest("--input @in").expect(1).err()).contains("time or z", "--mask-axis");
    assertThat(archive.ingest("--input @in --mask-axis q").expect(1).err()).contains("no axis q");
    archive.ingest("--input @in --mask-axis time").expect(0);
    assertThat(archive.signals()).hasSize(4).containsEntry("time0_z1/0", "1 5 9 13");
  }

  @Test
  void aNightlyRunKeepsItsCounterWhenAnotherComesToFit() throws IOException {
    for (int cell = 1; cell <= 5; cell++) {
      numbered("cell" + cell + "_%d", 1, 2, 3, 4);
      archive.ingest("--input @in --incremental").expect(0);
    }
    assertThat(archive.signals().values()).hasSize(5).containsOnly("1 2 3 4");
  }

  @Test
  void whicheverFileIsDroppedTheOtherSignalsKeepTheirMasks() throws IOException {
    for (int dropped = 2; dropped < 12; dropped++) {
      int absent = dropped;
      archive = new Archive(archive.folder().resolve("next"));
      numbered("f%d", IntStream.rangeClosed(1, 12).filter(n -> n != absent).toArray());
      assertThat(archive.ingest("--input @in").expect(0).err())
          .contains("dropped", "f" + (dropped + 1) + ".npy", "from 1 signal");
      assertThat(DuckDb.query("from " + archive.rows() + " where (intensity[1] - mask) % 4 <> 0"))
          .isEmpty();
      assertThat(archive.signals()).hasSize(3);
    }
  }

  @Test
  void aFrameDroppedBetweenTwoNightsIsNoticed() throws IOException {
    numbered("f%d", 1, 2, 3, 4);
    archive.ingest("--input @in --incremental").expect(0);
    numbered("f%d", 6, 7, 8, 9, 10);
    assertThat(archive.ingest("--input @in --incremental").expect(0).err()).contains("dropped");
    numbered("f%d", 11, 12);
    assertThat(archive.ingest("--input @in --incremental").expect(0).err()).doesNotContain("again");
    assertThat(archive.signals())
        .isEqualTo(Map.of("f1/0", "1 2 3 4", "f6/0", "6 7 8", "f9/0", "9 10 11 12"));
  }

  @Test
  void foldersThatLookLikeMasksPointToAPattern() throws IOException {
    for (int step = 0; step < 3; step++) {
      numbered("step" + step + "/pos%s", 1, 2, 3, 4);
    }
    assertThat(archive.ingest("--input @in").expect(0).err()).doesNotContain("look like masks");
    numbered("step3/pos%s", 1, 2, 3, 4);
    assertThat(archive.ingest("--input @in --overwrite").expect(0).err())
        .contains("step0 look like masks", "--pattern");
  }

  @Test
  void veryNarrowFramesPointToTheOtherLayout() throws IOException {
    archive.array("in/scan.npy", 1, 20, 30, 4);
    assertThat(archive.ingest("--input @in").expect(0).err()).contains("--layout frames-last");
    assertThat(archive.ingest("--input @in --layout frames-last --overwrite").expect(0).err())
        .doesNotContain("pixels wide");
  }

  @Test
  void aPatternsMaskMayBeDecimalOrNegative() throws IOException {
    frames("a_-0.5V a_0V a_0.25V a_0.5V");
    archive.ingest("--input @in --pattern {signal}_{mask}V").expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("a", "1 2 3 4"));
  }

  @Test
  void everyVisibleFileThatIsLeftOutIsNamed() throws IOException {
    frames("f1 f2 f3 f4 _old/f5");
    Path in = archive.folder().resolve("in");
    for (String name : List.of("notes.txt", "f5.npy._COPYING_", "_SUCCESS", ".f6.npy")) {
      Files.writeString(in.resolve(name), "x");
    }
    Files.createSymbolicLink(in.resolve("f7.npy"), in.resolve("tape/f7.npy"));
    assertThat(archive.ingest("--input @in").expect(0).err())
        .contains("notes.txt", "f5.npy._COPYING_", "_old/f5.npy", "f7.npy", "leads nowhere")
        .doesNotContain("_SUCCESS", "f6.npy");
    Files.writeString(in.resolve("m.csv"), "file,signal,mask\nf1.npy,a,1\nf2.npy,a,2\n");
    assertThat(
            archive
                .ingest("--input @in --manifest @in/m.csv --masks 2 --overwrite")
                .expect(0)
                .err())
        .contains("manifest does not list", "f3.npy, f4.npy");
  }

  @Test
  void aTableSkipsAnUploadAndNamesADanglingLink() throws IOException {
    frames("f1 f2 f3 f4");
    archive.ingest("--input @in").expect(0);
    Files.writeString(archive.table().resolve("late.parquet._COPYING_"), "PAR1 and no more");
    Files.createSymbolicLink(archive.table().resolve("old.parquet"), Path.of("tape"));
    Commands.Outcome outcome =
        Commands.run(
            "reconstruct",
            "--input",
            archive.table(),
            "--output",
            archive.folder().resolve("result"),
            "--allow-rejects");
    assertThat(outcome.expect(0).err()).contains("old.parquet, whose symbolic link leads nowhere");
  }

  @Test
  void unknownStepsAreAsManyAsThePatternOrTheManifestNames() throws IOException {
    frames("a_1 a_2 a_3 a_4 a_5");
    Path manifest = archive.folder().resolve("m.csv");
    Files.writeString(manifest, "file,signal,mask\na_1.npy,a,1\na_2.npy,a,2\na_3.npy,a,3\n");
    assertThat(archive.previewAutoSteps("--input @in --pattern {signal}_{mask}"))
        .contains("of 5 masks");
    assertThat(archive.previewAutoSteps("--input @in --manifest @m.csv")).contains("of 3 masks");
  }
}
