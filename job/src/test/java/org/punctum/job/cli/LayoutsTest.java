package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.testkit.DuckDb;

/** However the rows of a table lie, they are found, and by the cheapest route. */
class LayoutsTest {
  @TempDir Path folder;

  @Test
  void interleavedValuesAreShuffled() {
    String shuffled = Frames.values(5, 200) + " order by hash(signal_id, mask, k)";
    assertRoute(DuckDb.write(shuffled, folder.resolve("in.parquet")), "whole, shuffled", 5, 200);
  }

  @Test
  void aTableSortedByMaskIsReadByAddress() {
    assertRoute(manyRowGroups("mask, signal_id"), "whole, read by address", 40, 200);
  }

  @Test
  void overlappingRepeatsAcrossFilesAreHarmless() throws IOException {
    Path table = Files.createDirectory(folder.resolve("a table [1] 100%"));
    DuckDb.write(Frames.runs(3, 50, 7), table.resolve("sevens.parquet"));
    DuckDb.write(Frames.runs(3, 50, 50), table.resolve("whole.parquet"));
    assertRoute(table, "whole, read by address", 3, 50);
  }

  @Test
  void manyFilesWithIdsInFolderNames() {
    Path table = folder.resolve("table");
    DuckDb.query(
        "copy (%s) to %s (format parquet, partition_by (signal_id, mask))"
            .formatted(Frames.runs(10, 20, 20), DuckDb.quote(table)));
    assertRoute(table, "whole, read by address", 10, 20);
  }

  @ParameterizedTest
  @ValueSource(strings = {"whole", "tiled"})
  void constantColumnsAreCarriedAndIntegerIdsStayIntegers(String plan) {
    String more = "date '2026-03-01' + signal_id::int night, mask * 2 as gain, 'mine' as status";
    Path input =
        DuckDb.write(
            "select *, " + more + " from (" + Frames.runs(2, 30, 10) + ")",
            folder.resolve("in.parquet"));
    Path result = folder.resolve("result");

    Frames.reconstruct(input, result, "--plan", plan).expect(0);

    assertThat(Results.quality(result, "night"))
        .isEqualTo(Map.of("0", LocalDate.of(2026, 3, 1), "1", LocalDate.of(2026, 3, 2)));
    assertThat(Results.quality(result, "gain").values()).containsOnlyNulls();
    assertThat(Results.quality(result, "input_status").values()).containsOnly("mine");
    assertThat(Results.quality(result, "status").values()).containsOnly("ok");
    assertThat(Results.quality(result, "signal_id").values()).containsExactly(0L, 1L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "'nan'::double", "'-inf'::double"})
  void aLostValueIsRepaired(String lost) {
    String values =
        "select * replace (if(mask = 2 and \"offset\" = 5, %s, intensity) as intensity) from (%s)"
            .formatted(lost, Frames.values(1, 30));
    Path result = folder.resolve("result");

    Frames.reconstruct(DuckDb.write(values, folder.resolve("in.parquet")), result).expect(0);

    Results.assertMatches(result, Frames.truth(1, 30, folder.resolve("truth.parquet")), 1e-20);
  }

  private Path manyRowGroups(String order) {
    Path file = folder.resolve("in.parquet");
    DuckDb.query(
        "copy (from (%s) order by %s, \"offset\") to %s (format parquet, row_group_size 2048)"
            .formatted(Frames.runs(40, 200, 2), order, DuckDb.quote(file)));
    return file;
  }

  private void assertRoute(Path input, String route, int signals, int length) {
    Path result = folder.resolve("result");
    assertThat(Frames.reconstruct(input, result, "--dry-run").expect(0).out())
        .containsPattern(route + " +" + signals + " signals");
    assertThat(result).doesNotExist();

    Frames.reconstruct(input, result).expect(0);
    Results.assertMatches(
        result, Frames.truth(signals, length, folder.resolve("truth.parquet")), 1e-25);
  }
}
