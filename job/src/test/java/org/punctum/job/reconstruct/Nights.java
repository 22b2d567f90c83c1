package org.punctum.job.reconstruct;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/**
 * An archive that grows file by file, and its result. Signal s is the real line (v, s, 3), where v
 * is the version of its data. The frames come from the formula, so no simulator is involved.
 */
final class Nights {
  static final List<String> SETUP =
      List.of("--optics", "reference", "--phase-steps", "0,90,180,270");

  /** The intensity |x + exp(iδ)|² of a real x. */
  private static final String FRAMES =
      """
      select s as signal_id, m as mask,
        [(1 + x * x + 2 * x * cos(pi() / 2 * (m - 1)))::float for x in [%d, s, 3]] as intensity,
        1 as height, 3 as width
      from range(1, 21) t(s), range(1, 5) u(m)
      """;

  final Path archive;
  final Path result;
  int version = 1;
  private long clock = 1_700_000_000_000L;

  Nights(Path folder) throws IOException {
    archive = Files.createDirectories(folder.resolve("archive"));
    result = folder.resolve("result");
  }

  /** Writes the rows that meet a condition to a file of the archive. */
  Path deliver(String name, String where) throws IOException {
    return deliver(name, "*", where);
  }

  Path deliver(String name, String columns, String where) throws IOException {
    Path file = archive.resolve(name + ".parquet");
    DuckDb.write(
        "select %s from (%s) where %s order by 1, 2"
            .formatted(columns, FRAMES.formatted(version), where),
        file);
    return Files.setLastModifiedTime(file, FileTime.fromMillis(clock += 1000));
  }

  /** Spoils the header of the first page of intensities, which the footer does not reveal. */
  static void corruptPixels(Path file) throws IOException {
    String page =
        "select data_page_offset from parquet_metadata(%s) where path_in_schema like 'intensity%%'";
    int at = (int) DuckDb.number(page.formatted(DuckDb.quote(file)));
    byte[] bytes = Files.readAllBytes(file);
    Arrays.fill(bytes, at, at + 8, (byte) -1);
    Files.write(file, bytes);
  }

  Commands.Outcome reconstruct(Object... options) {
    return Commands.run(
        "reconstruct", "--input", archive, "--output", result, SETUP, List.of(options));
  }

  JsonNode summary() throws IOException {
    return new ObjectMapper().readTree(result.resolve("_summary.json").toFile());
  }

  /** Returns "1:v2 2:rejected" and so on, having checked that each signal stands once, right. */
  String signals() {
    List<Map<String, Object>> rows =
        DuckDb.query(
            """
            select signal_id::bigint as id, status, re, im
            from %s q full join %s s using (signal_id) order by 1
            """
                .formatted(table("quality"), table("signals")));
    assertThat(rows).extracting(row -> row.get("id")).doesNotHaveDuplicates();
    return rows.stream()
        .map(row -> row.get("id") + ":" + state(row))
        .collect(Collectors.joining(" "));
  }

  String table(String name) {
    return DuckDb.table(result.resolve(name));
  }

  /** Returns the time of each file of the result but its summary. */
  Map<Path, FileTime> files() throws IOException {
    Map<Path, FileTime> times = new TreeMap<>();
    try (Stream<Path> all = Files.walk(result)) {
      for (Path file : all.filter(Files::isRegularFile).toList()) {
        times.put(file, Files.getLastModifiedTime(file));
      }
    }
    times.remove(result.resolve("_summary.json"));
    return times;
  }

  private static String state(Map<String, Object> row) {
    if (row.get("status").equals("rejected")) {
      assertThat(row.get("re")).isNull();
      return "rejected";
    }
    List<?> re = (List<?>) row.get("re");
    List<?> im = (List<?>) row.get("im");
    long version = Math.round(((Number) re.get(0)).doubleValue());
    double[] expected = {(double) version, (Long) row.get("id"), 3};
    assertThat(re).hasSize(expected.length);
    for (int i = 0; i < expected.length; i++) {
      double error =
          Math.hypot(
              ((Number) re.get(i)).doubleValue() - expected[i], ((Number) im.get(i)).doubleValue());
      assertThat(error).as("error of %s", row).isLessThan(1e-4);
    }
    return "v" + version;
  }
}
