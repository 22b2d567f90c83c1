package org.punctum.datasets.parquet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

class TableFilesTest {
  @TempDir Path folder;
  private Path table;

  @BeforeEach
  void makeTable() throws IOException {
    table = folder.resolve("site=x/run [1] 12:30 50%");
    for (String name :
        List.of(
            "mask=1/note=a%2Fb+c%/12:30.parquet",
            "mask=2/note=__HIVE_DEFAULT_PARTITION__/000000_0",
            "_day=3/b.PARQUET",
            "_temporary/c.parquet",
            ".d.parquet")) {
      Files.createDirectories(table.resolve(name).getParent());
      Files.writeString(table.resolve(name), "PAR1");
    }
    Files.writeString(table.resolve("README.txt"), "not a table");
  }

  @Test
  void listsAFolderWithItsPartitions() {
    assertThat(list(table))
        .extracting(TableFile::partition)
        .containsExactly(
            Map.of("_day", "3"), Map.of("mask", "1", "note", "a/b+c%"), Map.of("mask", "2"));
  }

  @Test
  void expandsGlobsBelowALiteralFolder() {
    assertThat(list(table.resolve("mask=[2-9]")))
        .extracting(TableFile::partition)
        .containsExactly(Map.of("mask", "2"));
    assertThat(list(table.resolve("**/*.parquet")))
        .extracting(file -> file.hadoopPath().getName())
        .containsExactly("12:30.parquet");
  }

  @Test
  void takesANamedFileWhateverItsName() {
    assertThat(list(table.resolve(".d.parquet"))).extracting(TableFile::length).containsExactly(4L);
  }

  @Test
  void namesAMissingPath() {
    for (String name : List.of("absent", "absent/*.parquet", "[unclosed")) {
      assertThatThrownBy(() -> list(table.resolve(name)))
          .isInstanceOf(PunctumException.class)
          .hasMessageStartingWith(table.resolve(name) + " does not exist");
    }
  }

  @Test
  void writesListsAndReadsThroughHadoop() {
    Configuration conf = new Configuration(Rows.HADOOP);
    conf.set("fs.viewfs.mounttable.test.link./table", folder.toUri().toString());
    org.apache.hadoop.fs.Path file = new org.apache.hadoop.fs.Path("viewfs://test/table/t.parquet");
    double[] values = new Random(1).doubles(700_000).toArray();
    List<OutputColumn> fields = List.of(OutputColumn.list("values", Precision.DOUBLE));
    try (ParquetSink sink = ParquetSink.create(conf, file, fields, 1 << 30)) {
      sink.add(Samples.of(values), 0, 3);
      sink.add(Samples.of(values), 0, values.length);
    }
    double[] read = new double[values.length];
    try (ParquetSource source = ParquetSource.open(conf, TableFiles.list(conf, file).get(0))) {
      ListCursor cursor = source.lists(0, source.columns().get(0));
      cursor.seek(1);
      assertThat(cursor.read(Samples.of(read), 0, read.length)).isEqualTo(read.length);
    }
    assertThat(read).isEqualTo(values);
  }

  private static List<TableFile> list(Path path) {
    return TableFiles.list(Rows.HADOOP, Rows.hadoop(path));
  }
}
