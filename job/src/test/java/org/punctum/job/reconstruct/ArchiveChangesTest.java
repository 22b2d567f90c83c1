package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/** What ordinarily happens to an archive between two nights. */
class ArchiveChangesTest {
  private static final List<Integer> ALL_MASKS = List.of(1, 2, 3, 4);

  @TempDir Path folder;
  private Nights nights;

  @BeforeEach
  void begin() throws IOException {
    nights = new Nights(folder);
  }

  @Test
  void aResultOutlastsItsFramesAndIsRedoneWhenTheyReturn() throws IOException {
    Path first = nights.deliver("first", "signal_id = 1 and mask < 4");
    Path last = nights.deliver("last", "signal_id = 1 and mask = 4");
    run();
    Files.delete(last);
    nights.touch(first);
    assertThat(run()).contains("Nothing new").doesNotContain("Kept");

    nights.version = 2;
    nights.deliver("first", "signal_id = 1 and mask < 4");
    assertThat(run()).contains("Kept the earlier result of 1 signal", "1: its input has changed");
    assertThat(nights.signals()).isEqualTo("1:v1");
    assertThat(run()).contains("Nothing new", "Kept");

    nights.deliver("last", "signal_id = 1 and mask = 4");
    assertThat(run()).doesNotContain("Kept");
    assertThat(nights.signals()).isEqualTo("1:v2");
  }

  /** The keys look complete, so that only solving shows what is missing. */
  @Test
  void aResultOutlastsPartOfItsPixels() throws IOException {
    String columns = "signal_id, mask, %s as \"offset\", intensity[%s] as intensity, height, width";
    nights.deliver("left", columns.formatted(0, "1:2"), "signal_id = 1");
    Path right = nights.deliver("right", columns.formatted(2, "3:3"), "signal_id = 1");
    run();
    Files.delete(right);
    nights.version = 2;
    nights.deliver("left", columns.formatted(0, "1:2"), "signal_id = 1");
    nights.deliver("other", "signal_id = 2");

    assertThat(run()).contains("1 signal: 1 ok", "Kept");
    assertThat(nights.signals()).isEqualTo("1:v1 2:v2");
  }

  @Test
  void signalsThatACorrectedFileDropsAreNamed() throws IOException {
    nights.deliver("a", "signal_id <= 2 or (signal_id = 3 and mask = 1)");
    nights.deliver("b", "signal_id = 3 and mask > 1");
    run();
    nights.version = 2;
    nights.deliver("a", "signal_id = 1");

    assertThat(run()).contains("2: " + nights.archive + "/a.parquet no longer gives it");
    assertThat(nights.summary().get("keptSignals").findValuesAsText("signalId"))
        .containsExactly("2", "3");
    assertThat(nights.signals()).isEqualTo("1:v2 2:v1 3:v1");
  }

  @Test
  void signalsThatACorrectedStackDropsAreNamed() throws IOException {
    nights.expose("scan.npy", ALL_MASKS, 1, 2);
    run();
    nights.expose("scan.npy", ALL_MASKS, 1);

    assertThat(run()).contains("scan/1: " + nights.archive + "/scan.npy no longer gives it");
  }

  @Test
  void untouchedFilesAreNotOpened() throws IOException {
    Path old = nights.deliver("a", "signal_id = 1");
    run();
    nights.touch(old);
    run();
    FileTime time = Files.getLastModifiedTime(old);
    Files.setLastModifiedTime(Files.write(old, new byte[(int) Files.size(old)]), time);
    nights.deliver("b", "signal_id = 2");

    assertThat(run()).contains("1 signal: 1 ok").doesNotContain("Kept");
  }

  @Test
  void aRestoredDarkChangesNothingAndANewOneRedoesWhatIsStillThere() throws IOException {
    Path dark = nights.writeNpy(folder.resolve("dark.npy"), List.of(new float[4]));
    Path old = nights.expose("old.npy", ALL_MASKS, 1);
    nights.expose("new.npy", ALL_MASKS, 2);
    nights.reconstruct("--dark", dark).expect(0);
    Files.delete(old);
    nights.touch(dark);
    assertThat(run("--dark", dark)).contains("Nothing new");

    nights.writeNpy(dark, List.of(new float[] {1e-6f, 0, 0, 0}));
    assertThat(run("--dark", dark)).contains("1 of them redone", "old.npy, keep their earlier");
    assertThat(run("--dark", dark)).contains("Nothing new");

    nights.expose("old.npy", ALL_MASKS, 1);
    assertThat(run("--dark", dark)).contains("1 of them redone", "1 more unchanged");
    assertThat(nights.images()).isEqualTo(Map.of("old/0", "1:v1", "new/0", "2:v1"));
  }

  @Test
  void anIdStaysWhenANamesakeArrivesAndWhenItsFileMoves() throws IOException {
    Path first = nights.expose("day1/scan.npy", ALL_MASKS, 1);
    run();
    nights.expose("day2/scan.npy", ALL_MASKS, 2);
    run();
    nights.version = 2;
    nights.expose("day1/scan.npy", ALL_MASKS, 1);
    run();
    Map<String, String> expected = Map.of("scan/0", "1:v2", "day2/scan/0", "2:v1");
    assertThat(nights.images()).isEqualTo(expected);

    Files.move(first.getParent(), nights.archive.resolve("done"));
    run();
    assertThat(nights.images()).isEqualTo(expected);
  }

  @Test
  void aSignalGoesWhenAManifestGivesItsFramesToAnother() throws IOException {
    StringBuilder rows = new StringBuilder("file,signal,mask\n");
    for (int mask : ALL_MASKS) {
      nights.expose(mask + ".npy", List.of(mask), 1);
      rows.append("%1$s.npy,typo,%1$s\n".formatted(mask));
    }
    Path manifest = Files.writeString(folder.resolve("list.csv"), rows);
    run("--manifest", manifest);
    Files.writeString(manifest, rows.toString().replace("typo", "right"));

    assertThat(run("--manifest", manifest)).contains("Removed 1 signal, such as typo");
    assertThat(nights.images()).isEqualTo(Map.of("right", "1:v1"));
    assertThat(nights.summary().at("/totals/ok").asInt()).isEqualTo(1);
  }

  @Test
  void theExportFollowsTheResult() throws IOException {
    Path export = nights.result.resolve("export");
    nights.deliver("a", "signal_id <= 2");
    run();
    assertThat(run("--export", "npy,tiff")).contains("Nothing new", "Exported 2 signals");
    Path mine = Files.writeString(export.resolve("mine.npy"), "mine");
    assertThat(run("--export", "npy")).doesNotContain("Exported");

    nights.deliver("b", "signal_id = 3");
    Files.write(export.resolve("2.npy"), new byte[0]);
    FileTime time = Files.getLastModifiedTime(export.resolve("1.npy"));
    assertThat(run("--export", "npy")).contains("Exported 2 signals");
    assertThat(Files.getLastModifiedTime(export.resolve("1.npy"))).isEqualTo(time);

    nights.version = 2;
    nights.deliver("a", "signal_id <= 2");
    nights.deliver("conflict", "signal_id = 3 and mask = 1");
    run("--allow-rejects");
    assertThat(run("--export", "npy")).contains("Exported 2 signals", "Removed 5 exported files");
    assertThat(export.toFile().list())
        .containsExactlyInAnyOrder("1.npy", "2.npy", "index.csv", "mine.npy");
    Files.delete(mine);
    assertThat(nights.exported()).containsExactlyInAnyOrder("1:v2", "2:v2");
  }

  @Test
  void aReportSaysWhenItIsOutOfDate() throws IOException {
    Path report = nights.result.resolve("report.html");
    Path file = nights.deliver("a", "signal_id = 1");
    run();
    Commands.run("report", "--result", nights.result).expect(0);
    nights.touch(file);
    run();
    assertThat(report).content().doesNotContain("out of date");

    nights.deliver("b", "signal_id in (2, 3)");
    run("--batch-signals", 1);
    assertThat(report).content().containsOnlyOnce("This report is out of date");
  }

  @Test
  void smallFilesAreMerged() throws IOException {
    nights.deliver("nameless", "null::bigint as signal_id, * exclude (signal_id)", "signal_id = 1");
    nights.deliver("a", "true");
    run("--batch-signals", 1, "--allow-rejects");

    assertThat(nights.summary().get("batches").asInt())
        .isGreaterThan(SmallFiles.MOST_LEFT_ALONE + 2);
    for (String table : List.of("signals", "quality")) {
      assertThat(nights.result.resolve(table).toFile().list()).hasSizeLessThan(10);
    }
    assertThat(nights.images()).hasSize(21).containsEntry("1", "1:v1").containsEntry("20", "20:v1");
    assertThat(DuckDb.number("select count(*) from " + nights.table("signals"))).isEqualTo(20);
  }

  private String run(Object... options) {
    Commands.Outcome outcome =
        nights
            .reconstruct(Stream.concat(Stream.of("--incremental"), Stream.of(options)).toArray())
            .expect(0);
    return outcome.out() + outcome.err();
  }
}
