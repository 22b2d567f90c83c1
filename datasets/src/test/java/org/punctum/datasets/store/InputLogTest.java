package org.punctum.datasets.store;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.datasets.store.Provenance.Input;

class InputLogTest {
  private final Configuration conf = new Configuration(false);
  private final Map<String, Input> inputs = new LinkedHashMap<>();
  private final Map<String, String> names = new HashMap<>();
  @TempDir Path folder;

  @Test
  void itGivesBackWhatWasCommittedFromFewFiles() {
    Random random = new Random(1);
    for (int night = 0; night < 25; night++) {
      for (int file = random.nextInt(150); file > 0; file--) {
        add("file " + random.nextInt(1500), night);
      }
      if (night == 20) {
        inputs.remove(inputs.keySet().iterator().next());
      }
      commit();
      assertThat(logFiles()).hasSizeLessThan(5);
    }
  }

  @Test
  void aSmallCommitLeavesALargeLogAlone() {
    for (int file = 0; file < 2000; file++) {
      add("old " + file, 0);
    }
    commit();
    List<File> before = logFiles();
    add("new", 1);
    add("old 7", 1);
    commit();

    assertThat(logFiles()).hasSize(1).isEqualTo(before);
    assertThat(folder.resolve("_run-2.json")).content().hasSizeLessThan(1500);
  }

  private void add(String path, int night) {
    inputs.put(path, new Input(path, 9, night, night + 1, "sum", night % 2 == 0, List.of("link")));
    names.put(path, "name of " + path);
  }

  private void commit() {
    org.apache.hadoop.fs.Path path = new org.apache.hadoop.fs.Path(folder.toUri());
    Provenance provenance =
        new Provenance(Map.of(), List.copyOf(inputs.values()), names, List.of(), List.of());
    try (Output table = TableOutput.begin(conf, path, WriteMode.INCREMENTAL)) {
      table.commit(List.of(), provenance);
    }
    assertThat(Snapshot.find(conf, path).orElseThrow().provenance()).isEqualTo(provenance);
  }

  private List<File> logFiles() {
    return Stream.ofNullable(folder.resolve("_inputs").toFile().listFiles())
        .flatMap(Stream::of)
        .toList();
  }
}
