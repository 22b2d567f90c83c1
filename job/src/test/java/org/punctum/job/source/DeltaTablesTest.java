package org.punctum.job.source;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Frames;
import org.punctum.job.cli.Results;
import org.punctum.testkit.DuckDb;

/** Each table has two days with the ids 0 and 1, of which the first day's 1 was deleted. */
class DeltaTablesTest {
  private static final String BY_DAY = "--columns=signal_id=day+signal_id";
  private static final Map<String, Integer> CURRENT =
      Map.of("day 1/0", 0, "2: 50%25/0", 2, "2: 50%25/1", 3);

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"delta-rs", "parts", "sidecars", "sidecars-parquet", "deletion-vectors"})
  void aTableIsReadFromItsCheckpointOnceOldCommitsAreGone(String name) throws IOException {
    Path table = ForeignTables.unpack(name, folder);
    deleteFromLog(table, "0+[012]\\.json");

    Frames.reconstruct(table, result(), BY_DAY).expect(0);

    ForeignTables.assertHolds(result(), CURRENT);
  }

  @Test
  void anIncompleteCheckpointIsPassedOver() throws IOException {
    Path table = ForeignTables.unpack("parts", folder);
    deleteFromLog(table, ".*checkpoint\\.0+2\\..*");

    Frames.reconstruct(table, result(), BY_DAY).expect(0);

    ForeignTables.assertHolds(result(), CURRENT);
  }

  @ParameterizedTest
  @CsvSource({"'', 3", "parts, 3", "parts/day=day 1, 1", "parts/*1, 1", "*/**/*.parquet, 3"})
  void deletedRowsStayDeletedHoweverTheFilesAreNamed(String path, int signals) throws IOException {
    ForeignTables.unpack("parts", folder);

    assertThat(Commands.run("inspect", "--json", folder + "/" + path, BY_DAY).expect(0).out())
        .contains("\"shape\":[" + signals + ",4,3,4]", "\"warnings\":[]");
  }

  /** Version 3 swaps the second day's ids, and version 4 restores the file that it replaced. */
  @Test
  void anIncrementalRunFollowsTheVersions() throws IOException {
    Path table = ForeignTables.unpack("delta-rs", folder);
    List<String> later = List.of("%020d.json".formatted(3), "%020d.json".formatted(4));
    for (String commit : later) {
      Files.move(table.resolve("_delta_log/" + commit), folder.resolve(commit));
    }
    Frames.reconstruct(table, result(), BY_DAY, "--incremental").expect(0);
    ForeignTables.assertHolds(result(), CURRENT);

    List<Map<String, Integer>> expected =
        List.of(Map.of("day 1/0", 0, "2: 50%25/0", 3, "2: 50%25/1", 2), CURRENT);
    for (int i = 0; i < later.size(); i++) {
      Files.move(folder.resolve(later.get(i)), table.resolve("_delta_log/" + later.get(i)));
      assertThat(Frames.reconstruct(table, result(), BY_DAY, "--incremental").expect(0).out())
          .contains("2 of them redone");
      ForeignTables.assertHolds(result(), expected.get(i));
    }
  }

  @Test
  void aTableWithoutLiveFilesIsEmpty() throws IOException {
    Path table = ForeignTables.unpack("sidecars", folder);
    deleteFromLog(table, "0+[123]\\..*");
    Path first = table.resolve("_delta_log/%020d.json".formatted(0));
    Files.writeString(
        first.resolveSibling("%020d.json".formatted(1)),
        Files.readString(first).replace("{\"add\"", "{\"remove\""));

    assertRefused(table, "no rows at its current version");
    assertThat(Commands.run("inspect", table).expect(0).out()).contains("Delta", "no signals");
  }

  @Test
  void idsThatRestartAreRejectedWithTheRemedy() throws IOException {
    Frames.reconstruct(ForeignTables.unpack("parts", folder), result()).expect(3);

    assertThat(Results.quality(result(), "reason").get("0")).asString().contains("--columns");
  }

  @ParameterizedTest
  @CsvSource({
    "deletion-vectors, 0+4\\..*,                  with deletion vectors",
    "deletion-vectors, .*checkpoint.*|0+4\\.json, with deletion vectors",
    "column-mapping,   none,                      with column mapping",
    "column-mapping,   .*checkpoint.*,            with column mapping",
    "delta-rs,         0+3\\.json,                lacks version 3",
    "delta-rs,         .*checkpoint.*|0+\\.json,  lacks version 0",
    "sidecars,         .*\\.8dd95999-.*,          8dd95999"
  })
  void whatCannotBeReadIsNamed(String name, String lost, String message) throws IOException {
    Path table = ForeignTables.unpack(name, folder);
    deleteFromLog(table, lost);

    assertRefused(table, message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {"protocol":{"minReaderVersion":4}}                                    | reader version 4
          {"protocol":{"minReaderVersion":3,"readerFeatures":["catalogManaged"]}}| catalogManaged
          {"add":{"path":"gone.parquet"}}                                        | gone.parquet is missing
          {"remove":{"path":"day=                                                | damaged part of a Delta log
          ''                                                                     | it is empty
          """)
  void soIsALastCommitThatCannotBeFollowed(String commit, String message) throws IOException {
    Path table = ForeignTables.unpack("delta-rs", folder);
    Files.writeString(table.resolve("_delta_log/%020d.json".formatted(5)), commit);

    assertRefused(table, message);
  }

  @ParameterizedTest
  @CsvSource({
    "metadata/v1.metadata.json,                                         '',         Iceberg",
    "metadata/00001-6446866c-f402-4982-b9c0-c913e9363632.metadata.json, data/day=1, Iceberg",
    ".hoodie/hoodie.properties,                                         '',         Hudi",
    "data/day=1/.hoodie_partition_metadata,                             data/day=1, Hudi",
    "data/day=1/ducklake-0196.parquet,                                  data,       DuckLake"
  })
  void otherTableFormatsAreRefused(String marker, String part, String format) throws IOException {
    Path table = folder.resolve("table");
    Path day = Files.createDirectories(table.resolve("data/day=1"));
    DuckDb.write(Frames.runs(1, 9, 9), day.resolve("a.parquet"));
    Files.createDirectories(table.resolve(marker).getParent());
    Files.createFile(table.resolve(marker));

    assertRefused(table.resolve(part), format + " table", "plain Parquet");
  }

  private void assertRefused(Path table, String... words) {
    assertThat(Frames.reconstruct(table, result(), "--skip-corrupt-files").expect(1).err())
        .hasLineCount(1)
        .contains(words);
    assertThat(result()).doesNotExist();
  }

  private Path result() {
    return folder.resolve("result");
  }

  private static void deleteFromLog(Path table, String names) throws IOException {
    try (Stream<Path> files = Files.walk(table.resolve("_delta_log"))) {
      for (Path file : files.filter(f -> f.getFileName().toString().matches(names)).toList()) {
        Files.delete(file);
      }
    }
  }
}
