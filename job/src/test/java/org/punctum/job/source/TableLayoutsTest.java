package org.punctum.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Frames;
import org.punctum.job.cli.Results;
import org.punctum.testkit.DuckDb;

/** Tables that give their names, shapes and masks in ways of their own. */
class TableLayoutsTest {
  private static final String FLAT =
      "(select signal_id, mask, intensity from (%s))".formatted(Frames.runs(2, 12, 12));
  private static final String LINES = "[intensity[1:4], intensity[5:8], intensity[9:12]]";
  private static final Map<String, Integer> BOTH = Map.of("0", 0, "1", 1);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"tensor.parquet", "transposed.parquet", "channel.parquet"})
  void aTensorGivesItsShape(String name) throws IOException {
    assertThat(Frames.reconstruct(ForeignTables.unpack(name, folder), result()).expect(0).out())
        .contains("Shape: 3x4.")
        .doesNotContain("1-D");
    ForeignTables.assertHolds(result(), BOTH);
  }

  @Test
  @Tag("slow")
  void aTransposedTensorCanBeTiled() throws IOException {
    Path table = ForeignTables.unpack("transposed.parquet", folder);
    Frames.reconstruct(table, result(), "--plan=tiled", "--tile-pixels=5").expect(0);
    ForeignTables.assertHolds(result(), BOTH);
  }

  @Test
  void aTensorOfSeveralFramesIsRefused() throws IOException {
    Path table = ForeignTables.unpack("stacks.parquet", folder);
    assertThat(Frames.reconstruct(table, result()).expect(1).err()).contains("[3, 2, 2]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          * replace (LINES as intensity)                    | --plan=whole
          * replace (LINES::double[4][3] as intensity)      | --shape=4x3
          *                                                 | --shape=3x4
          *, 3 "rows", '4' cols                             | --columns=height=rows,width=COLS
          * replace (format(' {}.0', mask) as mask)         | --shape=3x4
          * replace (format('m_0{}', mask) as mask)         | --shape=3x4
          signal_id a, mask b, intensity c, 'x' mask        | --shape=3x4 --columns=signal_id=a,mask=b,intensity=c
          * replace (unnest([LINES[1:2], LINES[3:3]]) as intensity), unnest([0, 8]) "offset" | --shape=3x4
          """)
  void everyLayoutGivesTheSameImages(String columns, String options) {
    assertThat(Frames.reconstruct(write(columns), result(), options.split(" ")).expect(0).out())
        .contains("Shape: 3x4.");
    ForeignTables.assertHolds(result(), BOTH);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          * replace ([intensity[1:3], intensity[4:8], intensity[9:12]] as intensity) | from 3 to 5
          * replace ([intensity[1:6], null, intensity[7:12]] as intensity)           | from 0 to 6
          * replace (LINES as intensity), 4 height, 3 width    | 3x4 array, but the shape is 4x3
          * replace (if(mask = 2, null, LINES) as intensity)   | mask 2 has values missing
          * replace (LINES as intensity), 12 "offset"          | parts of frames
          * replace ('0.5pi' as mask)                          | mask '0.5pi'
          """)
  void aFrameWhosePixelsHaveNoCertainPlaceIsRejected(String columns, String reason) {
    assertThat(Frames.reconstruct(write(columns), result()).expect(3).out())
        .contains("0 ok", reason);
  }

  @Test
  void anAssumedLineIsStatedAndAShapeCannotChangeWithinAResult() {
    Path table = write("*");
    assertThat(Commands.run("inspect", table).expect(0).out()).contains("one-dimensional");
    assertThat(Frames.reconstruct(table, result()).expect(0).out()).contains("1x12", "1-D");
    assertThat(result().resolve("_summary.json"))
        .content()
        .containsPattern("\"assumedOneDimensional\" *: *true");

    assertThat(Frames.reconstruct(table, result(), "--incremental", "--shape=3x4").expect(1).err())
        .contains("shape: was not set, now 3x4");
  }

  @Test
  void theOptionsAreConfigKeysOfEveryCommandThatReadsIntensities() throws IOException {
    Path table = write("signal_id scan, mask, intensity counts");
    Path config =
        Files.writeString(
            folder.resolve("run.properties"),
            "columns = signal_id=scan, intensity=counts\nshape\u00a0=\u00a03\u00a0x\u00a04\u00a0");
    for (String expected : new String[] {"2 ok", "Nothing new"}) {
      assertThat(Frames.reconstruct(table, result(), "--config=" + config, "--incremental").out())
          .contains(expected);
    }
    assertThat(Commands.run("inspect", table, "--json", "--config", config).expect(0).out())
        .contains("\"shape\":[2,4,3,4]");
    Commands.run(
            "calibrate",
            "--input=" + table,
            "--truth=" + result().resolve("signals"),
            "--output=" + folder.resolve("masks.csv"),
            "--optics=reference",
            "--config=" + config)
        .expect(0);
  }

  @Test
  void joinedColumnsNeverGiveTwoSignalsOneId() {
    Path table =
        write("mask, intensity, ['a/b', 'a'][signal_id + 1] x, ['c', 'b/c'][signal_id + 1] y");
    Frames.reconstruct(table, result(), "--columns=signal_id=x+y").expect(0);

    assertThat(Results.quality(result(), "x")).isEqualTo(Map.of("a%2Fb/c", "a/b", "a/b/c", "a"));
  }

  @ParameterizedTest
  @CsvSource({
    "id=scan, 2, signal_id",
    "'mask=a,mask=b', 2, twice",
    "height=rows, 1, column 'rows'"
  })
  void aWrongMappingIsRefused(String columns, int exitCode, String message) {
    assertThat(
            Frames.reconstruct(write("*"), result(), "--columns", columns).expect(exitCode).err())
        .contains(message);
  }

  @Test
  void textFromATableCannotSteerTheTerminal() {
    String odd = "a\033[2J\u009b\u202e\r\nZ";
    String shown = "a\\u001b[2J\\u009b\\u202e\\u000d";
    Path table = write("'%s' signal_id, 1 mask, intensity, 0 \"%<s\"".formatted(odd));
    for (Commands.Outcome outcome :
        new Commands.Outcome[] {
          Frames.reconstruct(table, result()),
          Commands.run("inspect", table),
          Commands.run("export", "--result", result(), "--output", folder.resolve("export")),
          Commands.run("inspect", table, "--columns=mask=absent")
        }) {
      assertThat(outcome.out() + outcome.err())
          .contains(shown)
          .doesNotContain("\033", "\u009b", "\u202e", "\r", "\nZ");
    }
  }

  private Path write(String columns) {
    String list = columns.replace("LINES", LINES);
    return DuckDb.write("select " + list + " from " + FLAT, folder.resolve("in.parquet"));
  }

  private Path result() {
    return folder.resolve("result");
  }
}
