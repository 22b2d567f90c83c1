package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.SharedFiles;

class GroupingTest {
  private Archive archive;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) throws IOException {
    archive = new Archive(Files.createDirectory(temporary.resolve("run [1] 100%")));
  }

  private void frames(String pattern, int... numbers) throws IOException {
    for (int number : numbers) {
      archive.frame(pattern.formatted(number), number);
    }
  }

  @Test
  void stacksGroupByOrderAndKeepTheirStemsApart() throws Exception {
    archive.python(
        """
        for folder in 'a', 'b:c': os.makedirs('in/' + folder)
        np.save('in/a/scan.npy', flat(*range(8)))
        tifffile.imwrite('in/a/scan.tif', flat(11, 12, 13, 14))
        np.save('in/b:c/scan.npy', flat(21, 22, 23, 24))
        np.save('in/other.npy', flat(31, 32, 33, 34))
        """);
    archive.ingest("--input @in").expect(0);
    assertThat(archive.signals())
        .isEqualTo(
            Map.of(
                "a/scan.npy/0",
                "0 1 2 3",
                "a/scan.npy/1",
                "4 5 6 7",
                "scan.tif/0",
                "11 12 13 14",
                "b:c/scan/0",
                "21 22 23 24",
                "other/0",
                "31 32 33 34"));
    archive.ingest("--input @in/a/*.npy --order mask-slowest --overwrite").expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("scan/0", "0 2 4 6", "scan/1", "1 3 5 7"));
    archive.ingest("--input @in/a/scan.npy --frames 1::2 --masks 2 --overwrite").expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("scan/0", "1 3", "scan/1", "5 7"));
  }

  @Test
  void seriesSortNumerically() throws IOException {
    frames("in/img%d.npy", 7, 8, 9, 10, 11, 12, 13, 14);
    archive.frame("in/dark.npy", 1);
    archive.ingest("--input @in --dark @in/dark.npy").expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("img7/0", "6 7 8 9", "img11/0", "10 11 12 13"));
    archive.ingest("--input @in/img* --order mask-slowest --overwrite").expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("img7/0", "7 9 11 13", "img8/0", "8 10 12 14"));
  }

  @Test
  void aMiscountInOneSeriesDoesNotSpillIntoTheNext() throws IOException {
    frames("in/a%d.npy", 1, 2, 3);
    frames("in/b%d.npy", 1, 2, 3, 4, 5);
    assertThat(archive.ingest("--input @in").expect(1).err())
        .contains("a1.npy to a3.npy", "3 frames", "4 masks");
    assertThat(archive.table()).doesNotExist();
  }

  @Test
  void aResultAmongTheFramesIsNotTakenForInput() throws IOException {
    frames("f%d.npy", 9, 10, 11, 12);
    for (int run = 0; run < 2; run++) {
      Commands.Outcome outcome =
          Commands.run(
              "reconstruct",
              "--input",
              archive.folder(),
              "--output",
              archive.folder().resolve("result"),
              List.of(
                  "--optics reference --phase-steps 0,90,180,270 --export npy --overwrite"
                      .split(" ")));
      assertThat(outcome.expect(0).err()).contains("4 frames of 1 signal");
      Commands.run(
              "export",
              "--result",
              archive.folder().resolve("result"),
              "--output",
              archive.folder().resolve("maps" + run))
          .expect(0);
    }
  }

  @Test
  void aSkippedNumberIsPointedOut() throws IOException {
    frames("in/a%d.npy", 1, 2, 4, 5);
    assertThat(archive.ingest("--input @in").expect(0).err()).contains("jump", "a4.npy");
  }

  @Test
  void patternsNameSignalsAndMasks() throws IOException {
    frames("in/day1/cell_a_%ddeg.npy", 0, 45, 90, 135);
    frames("in/day2/cell_a_%ddeg.npy", 0, 45, 135);
    archive.frame("in/preview.npy", 1);
    assertThat(archive.ingest("--input @in --pattern {signal}_{mask}deg").expect(0).err())
        .contains("preview.npy", "missing from 1 signal");
    assertThat(archive.signals())
        .isEqualTo(Map.of("day1/cell_a", "0 45 90 135", "day2/cell_a", "0 45 135"));
    archive.frame("in/day1/cell_a_045deg.npy", 1);
    assertThat(
            archive.ingest("--input @in --pattern {signal}_{mask}deg --overwrite").expect(1).err())
        .contains("cell_a_045deg.npy", "cell_a_45deg.npy", "both mask 2");
  }

  @Test
  void aFolderOrAStackMayHoldOneMask() throws Exception {
    archive.python(
        "for m in 0, 1: os.makedirs(f'in/m{m}'); np.save(f'in/m{m}/x.npy', flat(m, 10 + m))");
    archive.ingest("--input @in --masks 2 --pattern m(?<mask>\\d)/.*").expect(0);
    assertThat(archive.signals().values()).containsExactly("0 1", "10 11");
  }

  @Test
  void manifestsComeFromSpreadsheets() throws Exception {
    if (!"UTF-8".equals(System.getProperty("sun.jnu.encoding"))) {
      SharedFiles.skipUnlessRequired("a locale in which file names are UTF-8");
    }
    archive.python("np.save('кадры.npy', flat(10, 20, 30, 40))");
    String text =
        """
        Опыт 7;;;;
        ;;;;
        Mask;SIGNAL;File Name;Frame;Exposure (s)
        3;ы;кадры.npy;0;0,5

        0;ы;кадры.npy;3;1
        1,0;ы;кадры.npy;2;2
        2;ы;кадры.npy;1;1
        """;
    for (String charset : List.of("windows-1251", "UTF-16")) {
      Files.write(archive.folder().resolve("m.csv"), text.getBytes(Charset.forName(charset)));
      archive.ingest("--manifest @m.csv --overwrite").expect(0);
      assertThat(archive.signals()).isEqualTo(Map.of("ы", "40 15 20 20"));
    }
    Files.writeString(archive.folder().resolve("m.csv"), text.replace("npy;3", "npy;4"));
    assertThat(archive.ingest("--manifest @m.csv --overwrite").expect(1).err())
        .contains("m.csv, line 6", "from 0 to 3");
  }

  @Test
  void incrementalRunsAddWhatIsNewAndWaitForTheRest() throws IOException {
    frames("in/f%d.npy", 1, 2, 3, 4, 5, 6);
    assertThat(archive.ingest("--input @in --incremental").expect(0).err()).contains("wait");
    assertThat(archive.signals()).isEqualTo(Map.of("f1/0", "1 2 3 4"));
    assertThat(archive.ingest("--input @in --incremental").expect(0).out()).contains("Nothing new");
    frames("in/f%d.npy", 7, 8);
    frames("in/later/f%d.npy", 1, 2, 3);
    archive.frame("in/later/f4.npy", 9);
    assertThat(archive.ingest("--input @in --incremental").expect(0).out()).contains("8 frames");
    assertThat(archive.signals())
        .isEqualTo(Map.of("f1/0", "1 2 3 4", "f5/0", "5 6 7 8", "later/f1/0", "1 2 3 9"));
    assertThat(archive.ingest("--input @in --incremental --roi 0:1,0:1").expect(1).err())
        .contains("roi: was not set");
  }

  @Test
  void aLateFileRegroupsItsSeriesUnlessFramesWouldBeLost() throws IOException {
    frames("in/f%d.npy", 1, 2, 4, 5);
    archive.ingest("--input @in --incremental").expect(0);
    frames("in/f%d.npy", 3, 6, 7, 8);
    assertThat(archive.ingest("--input @in --incremental").expect(0).err())
        .contains("ingested again");
    assertThat(archive.signals()).isEqualTo(Map.of("f1/0", "1 2 3 4", "f5/0", "5 6 7 8"));
    Files.delete(archive.folder().resolve("in/f1.npy"));
    Files.setLastModifiedTime(archive.folder().resolve("in/f8.npy"), FileTime.fromMillis(0));
    assertThat(archive.ingest("--input @in --incremental").expect(0).out()).contains("Nothing new");
    archive.frame("in/f8.npy", 9);
    assertThat(archive.ingest("--input @in --incremental").expect(1).err())
        .contains("f8.npy has changed", "f1.npy is no longer");
    assertThat(archive.signals()).hasSize(2);
  }

  @Test
  void aNoBreakSpaceInAManifestIsASpace() throws IOException {
    frames("f %d.npy", 1, 2);
    Files.writeString(
        archive.folder().resolve("m.csv"),
        "file,signal,mask\nf\u00a01.npy,a\u00a0b,1\nf 2.npy,a b,\u00a02\n");
    assertThat(archive.ingest("--manifest @m.csv --masks 2").expect(0).err())
        .doesNotContain("code page");
    assertThat(archive.signals()).isEqualTo(Map.of("a b", "1 2"));
  }

  @Test
  void aNoBreakSpaceInAnIdAloneIsNoSignOfACodePage() throws IOException {
    frames("f%d.npy", 1, 2);
    Files.writeString(
        archive.folder().resolve("m.csv"), "file,signal,mask\nf1.npy,a\u00a0b,1\nf2.npy,a b,2\n");
    assertThat(archive.ingest("--manifest @m.csv --masks 2").expect(0).err())
        .doesNotContain("code page");
    assertThat(archive.signals()).isEqualTo(Map.of("a b", "1 2"));
  }

  @Test
  void aManifestMayGrowAndAnEditedRowIsNoticed() throws IOException {
    Path manifest = archive.folder().resolve("m.csv");
    frames("f%d.npy", 1, 2, 3);
    String rows = "file,signal,mask\nf1.npy,a,1\nf2.npy,a,2\nf3.npy,b,1\nf4.npy,b,2\n";
    Files.writeString(manifest, rows);
    assertThat(archive.ingest("--manifest @m.csv --masks 2").expect(1).err())
        .contains("line 5", "f4.npy does not exist");
    archive.ingest("--manifest @m.csv --masks 2 --incremental").expect(0);
    frames("f%d.npy", 4);
    assertThat(archive.ingest("--manifest @m.csv --masks 2 --incremental").expect(0).out())
        .contains("1 frame ");
    assertThat(archive.signals()).isEqualTo(Map.of("a", "1 2", "b", "3 4"));
    Files.writeString(manifest, rows.replace("f1.npy,a,1\nf2.npy,a,2", "f1.npy,a,2\nf2.npy,a,1"));
    archive.ingest("--manifest @m.csv --masks 2 --incremental").expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("a", "2 1", "b", "3 4"));
  }

  @Test
  void manyFilesAreSurveyedAndPackedOnSpark() throws IOException {
    frames("in/f%d.npy", IntStream.range(0, 240).toArray());
    archive.ingest("--input @in").expect(0);
    assertThat(archive.signals()).hasSize(60).containsEntry("f236/0", "236 237 238 239");
  }
}
