package org.punctum.datasets.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.punctum.datasets.store.WriteMode.CREATE;
import static org.punctum.datasets.store.WriteMode.INCREMENTAL;
import static org.punctum.datasets.store.WriteMode.OVERWRITE;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules on what may be written where. Faults are injected in the integration module. */
class OutputTest {
  private static final Provenance PSI = new Provenance(Map.of("ensemble", "psi"), List.of());

  private final Configuration conf = new Configuration(false);
  private Path folder;

  @BeforeEach
  void chooseAnAwkwardName(@TempDir Path temporary) {
    folder = temporary.resolve("a [b] 100% c:d");
  }

  @Test
  void filesAppearOnlyWhenCommitted() throws IOException {
    try (Output table = TableOutput.begin(conf, path(), CREATE)) {
      StagedFile chosen = stage(table, Table.PLAIN, "first attempt");
      stage(table, Table.PLAIN, "speculative attempt");
      assertThat(parquet(folder)).isEmpty();
      table.commit(List.of(chosen), PSI);
    }
    assertThat(parquet(folder)).containsExactly("first attempt");
    assertThat(folder.toFile().list()).hasSize(2).contains("_run-1.json");
  }

  @Test
  void anAbandonedOutputLeavesNoFolder() throws IOException {
    try (Output result = ResultStore.begin(conf, path(), CREATE)) {
      stage(result, Table.SIGNALS, "half");
    }
    assertThat(folder).doesNotExist();
  }

  @Test
  void anEmptyFolderIsAcceptedAndAnExistingResultRefused() throws IOException {
    Files.createFile(Files.createDirectories(folder).resolve(".DS_Store"));
    publish(CREATE, "old");
    assertThatThrownBy(() -> publish(CREATE, "new"))
        .hasMessageContainingAll(folder + " already exists", "--overwrite");
    assertThat(parquet(folder)).containsExactly("old", "old");
  }

  @Test
  void overwritingKeepsTheUsersFiles() throws IOException {
    publish(CREATE, "old");
    Path notes = Files.writeString(folder.resolve("notes.txt"), "mine");
    Path table = Files.writeString(folder.resolve("quality/labels.parquet"), "mine");
    publish(OVERWRITE, "new");
    assertThat(notes).hasContent("mine");
    assertThat(table).hasContent("mine");
    assertThat(parquet(folder)).containsExactly("mine", "new", "new");
  }

  @ParameterizedTest
  @EnumSource(WriteMode.class)
  void aForeignFolderIsNeverTouched(WriteMode mode) throws IOException {
    Files.createDirectories(folder.resolve("signals"));
    Files.writeString(folder.resolve("signals/part-0.parquet"), "mine");
    assertThatThrownBy(() -> publish(mode, "new")).hasMessageContaining("not a Punctum result");
    assertThat(folder.toFile().list()).containsExactly("signals");
    assertThat(parquet(folder)).containsExactly("mine");
  }

  @Test
  void neitherAFileNorATableIsOverwrittenByAResult() throws IOException {
    Files.writeString(folder, "mine");
    assertThatThrownBy(() -> publish(OVERWRITE, "new")).hasMessageContaining("is a file");
    Files.delete(folder);
    try (Output table = TableOutput.begin(conf, path(), CREATE)) {
      table.commit(List.of(stage(table, Table.PLAIN, "frames")), PSI);
    }
    assertThatThrownBy(() -> publish(OVERWRITE, "new")).hasMessageContaining("is a table");
    assertThat(parquet(folder)).containsExactly("frames");
  }

  @Test
  void continuingAddsFilesAndShowsChangedSettings() throws IOException {
    publish(INCREMENTAL, "monday");
    publish(INCREMENTAL, "tuesday");
    assertThat(parquet(folder.resolve("signals"))).containsExactly("monday", "tuesday");
    try (Output result = ResultStore.begin(conf, path(), INCREMENTAL)) {
      result.requireSameSettings(PSI.settings());
      assertThatThrownBy(() -> result.requireSameSettings(Map.of("ensemble", "phi", "anchor", "3")))
          .hasMessageContainingAll("anchor: was not set, now 3", "ensemble: was psi, now phi");
    }
  }

  @Test
  void aNewerFormatIsRefusedByReadersAndWriters() throws IOException {
    publish(CREATE, "old");
    Files.writeString(
        folder.resolve("_run-1.json"), "{\"formatVersion\": 3, \"productVersion\": \"9.0\"}");
    assertThatThrownBy(() -> Snapshot.ofResult(conf, path())).hasMessageContaining("Punctum 9.0");
    assertThatThrownBy(() -> publish(OVERWRITE, "new")).hasMessageContaining("upgrade");
    assertThat(parquet(folder)).containsExactly("old", "old");
  }

  @ParameterizedTest
  @ValueSource(strings = {"null", "[]", "{}", "{\"formatVersion\": 1}"})
  void aDamagedRecordIsNamed(String text) throws IOException {
    publish(CREATE, "old");
    Files.writeString(folder.resolve("_run-1.json"), text);
    assertThatThrownBy(() -> publish(OVERWRITE, "new"))
        .hasMessageContaining("_run-1.json is damaged");
    assertThat(parquet(folder)).containsExactly("old", "old");
  }

  @Test
  void aRecordCannotNameFilesElsewhere() throws IOException {
    publish(CREATE, "old");
    Path record = folder.resolve("_run-1.json");
    Files.writeString(record, Files.readString(record).replace("\"part-", "\"../../part-"));
    assertThatThrownBy(() -> publish(OVERWRITE, "new")).hasMessageContaining("damaged");
  }

  @Test
  void aReaderIsToldOfADeletedFileAndOverwritingRepairsIt() throws IOException {
    publish(CREATE, "old");
    Snapshot old = Snapshot.ofResult(conf, path());
    Files.delete(Path.of(old.files(Table.SIGNALS).get(0).getPath().toUri().getPath()));
    assertThatThrownBy(() -> old.files(Table.SIGNALS)).hasMessageContaining(".parquet is missing");
    publish(OVERWRITE, "new");
    assertThat(parquet(folder)).containsExactly("new", "new");
  }

  @ParameterizedTest
  @ValueSource(strings = {"0", "-5s", "soon"})
  void aSenselessLeaseIsRefused(String lease) {
    conf.set(Output.LEASE_KEY, lease);
    assertThatThrownBy(() -> publish(CREATE, "new")).hasMessageContainingAll("lease", lease);
    assertThat(folder).doesNotExist();
  }

  private org.apache.hadoop.fs.Path path() {
    return new org.apache.hadoop.fs.Path("file", null, folder.toString());
  }

  private void publish(WriteMode mode, String text) throws IOException {
    try (Output result = ResultStore.begin(conf, path(), mode)) {
      List<StagedFile> files = new ArrayList<>();
      for (Table table : List.of(Table.SIGNALS, Table.QUALITY)) {
        files.add(stage(result, table, text));
      }
      result.commit(files, PSI);
    }
  }

  private static StagedFile stage(Output output, Table table, String text) throws IOException {
    StagedFile file = output.staging().newFile(table);
    Path local = Path.of(output.staging().path(file).toUri().getPath());
    Files.createDirectories(local.getParent());
    Files.writeString(local, text);
    return file;
  }

  /** Returns the contents of what a {@code *.parquet} pattern meets at any depth. */
  private static List<String> parquet(Path root) throws IOException {
    try (Stream<Path> all = Files.walk(root)) {
      return all.filter(file -> file.toString().endsWith(".parquet"))
          .map(OutputTest::text)
          .sorted()
          .toList();
    }
  }

  private static String text(Path file) {
    try {
      return Files.readString(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
