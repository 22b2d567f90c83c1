package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/** Runs whose input is detector files, which tasks read directly. */
class DetectorSourceTest {
  private static final String PATTERN = "{signal}_{mask}.npy";

  private Nights nights;
  private Path ingested;

  @BeforeEach
  void begin(@TempDir Path folder) throws IOException {
    nights = new Nights(folder);
    ingested = nights.result.resolve("_ingested");
    expose("monday", 2);
  }

  @Test
  void anIncrementalRunReadsOnlyNewFilesAndRemembersHow() throws IOException {
    nights.reconstruct("--incremental").expect(0);
    expose("tuesday", 5);

    assertThat(nights.reconstruct("--incremental").expect(0).out())
        .contains("1 signal: 1 ok", "1 more unchanged");
    assertThat(nights.reconstruct("--incremental").expect(0).out()).contains("Nothing new");
    assertThat(pixels()).isEqualTo("[{signal_id=monday/0, x=2}, {signal_id=tuesday/0, x=5}]");
    assertThat(nights.result.resolve("_run-2.json")).content().contains("tuesday.npy");
    assertThat(nights.reconstruct("--incremental", "--saturation", 99).expect(1).err())
        .contains("ingest saturation");
    assertThat(nights.result.toFile().list())
        .containsExactlyInAnyOrder(
            "signals", "quality", "_run-2.json", "_run-2.spare", "_summary.json");
  }

  @Test
  void aResultOutlivesItsFiles() throws IOException {
    nights.reconstruct("--incremental").expect(0);
    Files.delete(nights.archive.resolve("monday.npy"));
    expose("tuesday", 5);

    nights.reconstruct("--incremental").expect(0);

    assertThat(pixels()).isEqualTo("[{signal_id=monday/0, x=2}, {signal_id=tuesday/0, x=5}]");
  }

  @Test
  void aChangedFileRedoesItsOwnSignalsAndAChangedDarkRedoesAll() throws IOException {
    Path dark = nights.archive.resolveSibling("dark.npy");
    write(dark, 0);
    expose("tuesday", 5);
    nights.reconstruct("--incremental", "--dark", dark).expect(0);

    expose("monday", 7);
    assertThat(nights.reconstruct("--incremental", "--dark", dark).expect(0).out())
        .contains("1 of them redone", "1 more unchanged");
    assertThat(pixels()).isEqualTo("[{signal_id=monday/0, x=7}, {signal_id=tuesday/0, x=5}]");

    write(dark, 1);
    assertThat(nights.reconstruct("--incremental", "--dark", dark).expect(0).out())
        .contains("2 of them redone");
  }

  @ParameterizedTest
  @ValueSource(strings = {"--pattern", "--manifest"})
  void aLateMaskCompletesItsSignal(String grouping) throws IOException {
    Files.delete(nights.archive.resolve("monday.npy"));
    Path manifest = nights.archive.resolveSibling("list.csv");
    StringBuilder rows = new StringBuilder("file,signal,mask\n");
    for (int row = 0; row < 8; row++) {
      rows.append("%1$s_%2$s.npy,%1$s,%2$s\n".formatted(row < 4 ? "a" : "b", row % 4 + 1));
    }
    Files.writeString(manifest, rows);
    List<Object> options =
        List.of(
            "--incremental", grouping + "=" + (grouping.equals("--pattern") ? PATTERN : manifest));
    exposeMasks("a", 2, 1, 2, 3, 4);
    exposeMasks("b", 3, 1, 2, 4);
    assertThat(nights.reconstruct(options.toArray()).expect(3).out())
        .contains("rejected b: mask 3 is missing");

    exposeMasks("b", 3, 3);

    Commands.Outcome second = nights.reconstruct(options.toArray()).expect(0);
    assertThat(second.err()).contains("Reading 4 frames of 1 signal");
    assertThat(second.out()).contains("1 signal: 1 ok", "1 more unchanged");
    assertThat(pixels()).isEqualTo("[{signal_id=a, x=2}, {signal_id=b, x=3}]");
    assertThat(nights.reconstruct(options.toArray()).expect(0).out()).contains("Nothing new");
  }

  @Test
  void aManifestRowThatMovesAFrameRedoesItsSignal() throws IOException {
    Path manifest = nights.archive.resolveSibling("list.csv");
    String rows =
        "file,signal,mask,frame\nmonday.npy,a,1,%s\nmonday.npy,a,2,1\nmonday.npy,a,3,%s\nmonday.npy,a,4,3\n";
    Files.writeString(manifest, rows.formatted(2, 0));
    nights.reconstruct("--incremental", "--manifest", manifest).expect(0);
    assertThat(pixels()).isEqualTo("[{signal_id=a, x=-2}]");

    Files.writeString(manifest, rows.formatted(0, 2));
    nights.reconstruct("--incremental", "--manifest", manifest).expect(0);

    assertThat(pixels()).isEqualTo("[{signal_id=a, x=2}]");
  }

  /**
   * The fixture holds signal a, and three masks of b. Release 0.1.0 wrote it; never write it anew.
   */
  @Test
  void aResultWithAnIngestedTableIsContinuedThoughItsFilesAreGone() throws Exception {
    restore("detector-nightly-0.1.0");
    exposeMasks("b", 3, 4);
    exposeMasks("c", 5, 1, 2, 3, 4);

    nights.reconstruct("--incremental", "--pattern", PATTERN).expect(0);

    assertThat(pixels()).isEqualTo("[{signal_id=a, x=2}, {signal_id=b, x=3}, {signal_id=c, x=5}]");
    assertThat(nights.reconstruct("--incremental", "--pattern", PATTERN).expect(0).out())
        .contains("Nothing new: 3 signals");
  }

  /** The same signals, from a run of release 0.1.0 that was not incremental. */
  @Test
  void anEarlierResultWithoutThatTableIsContinuedToo() throws Exception {
    restore("detector-once-0.1.0");
    exposeMasks("b", 3, 1, 2, 3, 4);

    nights.reconstruct("--incremental", "--pattern", PATTERN).expect(0);

    assertThat(pixels()).isEqualTo("[{signal_id=a, x=2}, {signal_id=b, x=3}]");
    assertThat(ingested).doesNotExist();
  }

  /** Format 1 has no list of the names that it gave. */
  @ParameterizedTest
  @ValueSource(strings = {"detector-nightly-0.1.0", "detector-once-0.1.0"})
  void anEarlierResultKeepsItsIdsWhenANamesakeArrives(String fixture) throws Exception {
    restore(fixture);
    exposeMasks("a", 4, 1, 2, 3, 4);
    exposeMasks("b", 3, 1, 2, 3, 4);
    exposeMasks("later/a", 5, 1, 2, 3, 4);

    nights.reconstruct("--incremental", "--pattern", PATTERN).expect(0);

    assertThat(pixels())
        .isEqualTo("[{signal_id=a, x=4}, {signal_id=b, x=3}, {signal_id=later/a, x=5}]");
  }

  @Test
  void anEarlierResultIsNotRejectedForFramesThatAreGone() throws Exception {
    restore("detector-once-0.1.0");
    exposeMasks("a", 2, 1, 2);
    exposeMasks("b", 3, 1, 2, 3, 4);

    assertThat(nights.reconstruct("--incremental", "--pattern", PATTERN).expect(0).out())
        .contains("Kept the earlier result of 1 signal");

    assertThat(pixels()).isEqualTo("[{signal_id=a, x=2}, {signal_id=b, x=3}]");
  }

  @Test
  void overwritingDiscardsTheIngestedTableUnlessItIsTheInput() throws Exception {
    restore("detector-nightly-0.1.0");
    Commands.run(
            "reconstruct",
            Nights.SETUP,
            "--input",
            ingested,
            "--output",
            nights.result,
            "--overwrite")
        .expect(3);
    assertThat(ingested).isNotEmptyDirectory();
    expose("monday", 2);

    nights.reconstruct("--overwrite").expect(0);
    assertThat(nights.result.toFile().list())
        .containsExactlyInAnyOrder(
            "signals", "quality", "_run-3.json", "_run-3.spare", "_summary.json");
    assertThat(pixels()).isEqualTo("[{signal_id=monday/0, x=2}]");
  }

  /** Copies a stored result into place, and points its records at this test's empty archive. */
  private void restore(String fixture) throws Exception {
    Files.delete(nights.archive.resolve("monday.npy"));
    FileUtils.copyDirectory(
        Path.of(getClass().getResource(fixture).toURI()).toFile(), nights.result.toFile());
    try (Stream<Path> files = Files.walk(nights.result)) {
      for (Path record : files.filter(file -> file.toString().endsWith(".json")).toList()) {
        Files.writeString(
            record,
            Files.readString(record)
                .replace("/tmp/fixture/result", nights.result.toString())
                .replace("/tmp/fixture/archive", nights.archive.toString()));
      }
    }
  }

  /** Writes the four frames of an object whose pixels are all x. */
  private void expose(String name, int x) throws IOException {
    write(
        nights.archive.resolve(name + ".npy"),
        IntStream.rangeClosed(1, 4).mapToDouble(mask -> Nights.intensity(x, mask)).toArray());
  }

  private void exposeMasks(String name, int x, int... masks) throws IOException {
    for (int mask : masks) {
      write(nights.archive.resolve(name + "_" + mask + ".npy"), Nights.intensity(x, mask));
    }
  }

  /** Writes a 2×2 frame of each value. */
  private void write(Path file, double... values) throws IOException {
    nights.writeNpy(
        file,
        DoubleStream.of(values)
            .mapToObj(x -> new float[] {(float) x, (float) x, (float) x, (float) x})
            .toList());
  }

  private String pixels() {
    String first = "select signal_id, round(re[1])::int as x from %s order by 1";
    return DuckDb.query(first.formatted(nights.table("signals"))).toString();
  }
}
