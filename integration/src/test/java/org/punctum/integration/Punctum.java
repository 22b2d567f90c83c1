package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.job.cli.Cli;
import org.punctum.testkit.DuckDb;

/**
 * The command line in this JVM, which prepares the other processes' input and checks their work.
 */
record Punctum(Backend backend, Map<String, String> hadoopSettings) {
  record Outcome(int exitCode, String text) {
    String expect(int expected) {
      assertThat(exitCode).as(text).isEqualTo(expected);
      assertThat(text).doesNotContain("\tat ", "Unexpected failure");
      return text;
    }
  }

  Punctum(Backend backend) {
    this(backend, Map.of());
  }

  /** Returns the settings with which Spark reaches the file system. */
  Map<String, String> sparkSettings() throws Exception {
    Map<String, String> settings = new TreeMap<>();
    backend.settings().forEach((key, value) -> settings.put("spark.hadoop." + key, value));
    hadoopSettings.forEach((key, value) -> settings.put("spark.hadoop." + key, value));
    return settings;
  }

  Outcome run(Object... command) throws Exception {
    List<String> lines = new ArrayList<>();
    sparkSettings().forEach((key, value) -> lines.add(key + " = " + value));
    var config = Files.write(Scratch.folder("config").resolve("test.properties"), lines);
    StringWriter text = new StringWriter();
    PrintWriter out = new PrintWriter(text);
    List<String> words = words(words(command), "--config", config);
    return new Outcome(new Cli(out, out).run(words.toArray(String[]::new)), text.toString());
  }

  /** Asserts that a result holds each signal of the truth exactly once and right, and no litter. */
  void assertExact(Path result, Path truth, int signals) throws Exception {
    assertExactBeside(result, truth, signals, "_summary.json");
  }

  /** Asserts the same, with these files beside the tables and the record. */
  void assertExactBeside(Path result, Path truth, int signals, String... others) throws Exception {
    run("compare", "--result", result, "--truth", truth, "--max-nmse", 1e-9).expect(0);
    Configuration conf = backend.conf();
    RunRecord record = Snapshot.ofResult(conf, result).record();
    List<String> names = new ArrayList<>(List.of(others));
    names.addAll(List.of("quality", "signals", "_run-" + record.commit() + ".json"));
    if (record.forced()) {
      names.add("_run-" + record.commit() + ".spare");
    }
    assertThat(Folders.names(result, conf)).containsExactlyInAnyOrderElementsOf(names);
    var copy = Scratch.folder("result").resolve("copy");
    FileUtil.copy(Folders.fileSystem(result, conf), result, copy.toFile(), false, conf);
    String counts =
        """
        select count(*) as rows, count(distinct signal_id) as signals,
          count(*) filter (status = 'ok' and stored = pixels) as whole
        from %s q full join (
          select signal_id, sum(len(re)) as stored, max(height * width) as pixels
          from %s group by signal_id) s using (signal_id)
        """
            .formatted(
                DuckDb.table(copy.resolve("quality")), DuckDb.table(copy.resolve("signals")));
    assertThat(DuckDb.query(counts).get(0).values()).containsOnly((long) signals);
  }

  /** Returns the arguments as text, with collections spread out. */
  static List<String> words(Object... arguments) {
    return Arrays.stream(arguments)
        .flatMap(one -> one instanceof Collection<?> many ? many.stream() : Stream.of(one))
        .map(String::valueOf)
        .toList();
  }
}
