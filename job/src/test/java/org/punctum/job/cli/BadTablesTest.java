package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.testkit.DuckDb;

/** A table that cannot be used gets one clear message, and nothing is published. */
class BadTablesTest {
  private static final String GOOD = "(" + Frames.runs(2, 30, 30) + ")";

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          * rename (mask as filter)                  | no column 'mask'      | filter (int32)
          * exclude (intensity)                      | no column 'intensity' | signal_id (int64)
          * exclude (width)                          | no column 'width'     | height (int64)
          * replace (intensity::varchar as intensity)| intensity (string)    | list of numbers
          * replace ([[intensity]] as intensity)     | column intensity      | list of such lists
          * replace (true as mask)                   | mask (boolean)        | must be an integer
          * replace (0.5::double as signal_id)       | signal_id (double)    | string or an integer
          """)
  void aWrongColumnIsNamedWithThoseFound(String columns, String problem, String detail) {
    assertRefused(write("select " + columns + " from " + GOOD), "in.parquet", problem, detail);
  }

  @Test
  void aMissingPath() {
    assertRefused(folder.resolve("nowhere"), "nowhere");
  }

  @Test
  void aFolderWithoutFiles() throws IOException {
    assertRefused(Files.createDirectory(folder.resolve("bare")), "bare");
  }

  @Test
  void aTableWithoutRows() {
    assertRefused(write("from " + GOOD + " limit 0"), "in.parquet", "empty");
  }

  @Test
  void aTruncatedFileAmongGoodOnes() throws IOException {
    Path table = Files.createDirectory(folder.resolve("table"));
    byte[] whole = Files.readAllBytes(DuckDb.write("from " + GOOD, table.resolve("a.parquet")));
    Files.write(table.resolve("cut.parquet"), Arrays.copyOf(whole, whole.length / 2));

    assertRefused(table, "cut.parquet", "truncated");
  }

  private Path write(String select) {
    return DuckDb.write(select, folder.resolve("in.parquet"));
  }

  private void assertRefused(Path input, String... words) {
    Path result = folder.resolve("result");
    Commands.Outcome outcome = Frames.reconstruct(input, result).expect(1);
    assertThat(outcome.err()).hasLineCount(1).contains(words);
    assertThat(outcome.out()).isEmpty();
    assertThat(result).doesNotExist();
  }
}
