package org.punctum.job.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.DynamicTest.dynamicTest;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.testkit.SharedFiles;

/** Every reference case, through the command line, in each plan. */
class SharedCasesTest {
  private static final List<String> PLANS =
      List.of(
          "--plan auto",
          "--plan tiled --tile-pixels 1",
          "--plan tiled --tile-pixels 53",
          "--plan tiled --tile-pixels 100000000");

  @TempDir Path folder;

  @TestFactory
  Stream<DynamicTest> cases() throws IOException {
    return Files.readAllLines(SharedFiles.path("cases/cases.tsv")).stream()
        .skip(1)
        .map(line -> line.split("\t", -1))
        .flatMap(
            row ->
                PLANS.stream().map(plan -> dynamicTest(row[0] + " " + plan, () -> run(row, plan))));
  }

  private void run(String[] row, String plan) {
    Path files = SharedFiles.path("cases/" + row[0]);
    Path result = folder.resolve(row[0] + plan);
    List<String> rejected = words(row[3].replace(',', ' '));

    Commands.run(
            "reconstruct",
            "--input",
            files.resolve("input"),
            "--output",
            result,
            words(row[1] + " " + plan))
        .expect(rejected.isEmpty() ? 0 : 3);

    Results.assertMatches(result, files.resolve("truth.parquet"), Double.parseDouble(row[2]));
    var statuses = Results.quality(result, "status");
    assertThat(statuses.keySet()).containsAll(rejected);
    statuses.forEach(
        (id, status) ->
            assertThat(status).as(id).isEqualTo(rejected.contains(id) ? "rejected" : "ok"));
  }

  private static List<String> words(String text) {
    return text.isBlank() ? List.of() : List.of(text.strip().split(" +"));
  }
}
