package org.punctum.integration;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.store.Output;
import org.punctum.datasets.store.Provenance;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.store.RunRecord;
import org.punctum.datasets.store.Snapshot;
import org.punctum.datasets.store.StagedFile;
import org.punctum.datasets.store.Table;
import org.punctum.datasets.store.TableOutput;
import org.punctum.datasets.store.Tally;
import org.punctum.datasets.store.WriteMode;

/**
 * A commit that takes an output from one state to another. A state is the labels of each table's
 * files, where "a1" stands for the first version of signal a.
 */
enum Scenario {
  FIRST(WriteMode.CREATE, "", "a1 b1"),
  OVERWRITE(WriteMode.OVERWRITE, "a1 b1", "a2 c2"),
  INCREMENT(WriteMode.INCREMENTAL, "a1 b1", "a1 b2"),
  PLAIN_TABLE(WriteMode.OVERWRITE, "a1 b1", "a2 c2");

  private static final Map<String, String> LABEL_OF_FILE = new ConcurrentHashMap<>();

  private final WriteMode mode;
  private final String before;
  private final String after;

  Scenario(WriteMode mode, String before, String after) {
    this.mode = mode;
    this.before = before;
    this.after = after;
  }

  List<String> before() {
    return before.isEmpty() ? List.of() : List.of(before.split(" "));
  }

  List<String> after() {
    return List.of(after.split(" "));
  }

  List<Table> tables() {
    return this == PLAIN_TABLE ? List.of(Table.PLAIN) : List.of(Table.SIGNALS, Table.QUALITY);
  }

  void prepare(Configuration conf, Path path) {
    if (!before().isEmpty()) {
      commit(conf, path, WriteMode.CREATE, before());
    }
  }

  void run(Configuration conf, Path path) {
    commit(conf, path, mode, after());
  }

  Output begin(Configuration conf, Path path, WriteMode how) {
    return this == PLAIN_TABLE
        ? TableOutput.begin(conf, path, how)
        : ResultStore.begin(conf, path, how);
  }

  void commit(Configuration conf, Path path, WriteMode how, List<String> state) {
    try (Output output = begin(conf, path, how)) {
      List<StagedFile> present = output.base().map(RunRecord::files).orElse(List.of());
      List<String> presentLabels = present.stream().map(f -> LABEL_OF_FILE.get(f.name())).toList();
      List<StagedFile> added = new ArrayList<>();
      for (String label : state) {
        if (!presentLabels.contains(label)) {
          tables().forEach(table -> added.add(stage(conf, output, table, label)));
        }
      }
      List<StagedFile> removed =
          present.stream().filter(f -> !state.contains(LABEL_OF_FILE.get(f.name()))).toList();
      output.commit(added, removed, new Provenance(Map.of(), List.of()), Tally.NONE, true);
    }
  }

  /** Returns the state that Punctum's own commands read, which is the same in every table. */
  List<String> committed(Configuration conf, Path path) {
    Snapshot snapshot = Snapshot.find(conf, path).orElse(null);
    if (snapshot == null) {
      return List.of();
    }
    List<List<String>> states =
        tables().stream()
            .map(table -> labels(snapshot.files(table).stream().map(FileStatus::getPath)))
            .distinct()
            .toList();
    assertThat(states).hasSize(1);
    return states.get(0);
  }

  /** Returns the state that any other tool reads. */
  static List<String> visible(Configuration conf, Path path, Table table) throws IOException {
    return labels(Folders.parquet(table.in(path), conf).stream());
  }

  private static List<String> labels(Stream<Path> files) {
    return files
        .map(file -> LABEL_OF_FILE.get(file.getName().replace(".retired", "")))
        .sorted()
        .toList();
  }

  private static StagedFile stage(Configuration conf, Output output, Table table, String label) {
    StagedFile file = output.staging().newFile(table);
    LABEL_OF_FILE.put(file.name(), label);
    Path path = output.staging().path(file);
    // Past the fault: a file half staged is no different from one staged and never committed.
    try (OutputStream out = real(Folders.fileSystem(path, conf)).create(path)) {
      out.write(1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return file;
  }

  private static FileSystem real(FileSystem files) {
    return files instanceof FaultyFileSystem faulty ? faulty.getRawFileSystem() : files;
  }
}
