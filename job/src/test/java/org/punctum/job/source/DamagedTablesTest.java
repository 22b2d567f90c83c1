package org.punctum.job.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.intensity.IntensityFile;
import org.punctum.datasets.intensity.IntensityRows;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;

/** Random damage to a log, a tensor's schema or a page gives a message, and never a crash. */
@Tag("slow")
class DamagedTablesTest {
  private static final int TRIALS = 300;

  private final Configuration conf = new Configuration();

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "delta-rs,           0+4\\.json,                  ''",
    "delta-rs,           .*checkpoint\\.parquet,      ''",
    "sidecars,           .*checkpoint.*json,          ''",
    "sidecars-parquet,   .*checkpoint.[^.]*.parquet,  ''",
    "parts,              part.*7de399ab.*,            ''",
    "tensor.parquet,     .*,                          ARROW:schema",
    "transposed.parquet, .*,                          ''"
  })
  void damageIsRefusedByName(String name, String damaged, String from) throws IOException {
    Path table = ForeignTables.unpack(name, folder);
    Path file;
    try (Stream<Path> files = Files.walk(table)) {
      file = files.filter(f -> f.getFileName().toString().matches(damaged)).findAny().orElseThrow();
    }
    byte[] whole = Files.readAllBytes(file);
    int start = new String(whole, ISO_8859_1).indexOf(from);
    Random random = new Random(1);
    int refused = 0;
    for (int trial = 0; trial < TRIALS; trial++) {
      byte[] bytes = whole.clone();
      for (int fault = random.nextInt(3); fault >= 0; fault--) {
        int at = start + random.nextInt(bytes.length - start);
        // A byte from nearby keeps text plausible, and so gets past the first checks.
        int near = Math.max(0, at - random.nextInt(50));
        bytes[at] = random.nextBoolean() ? bytes[near] : (byte) random.nextInt();
      }
      Files.write(
          file, trial % 20 == 0 ? Arrays.copyOf(bytes, random.nextInt(bytes.length)) : bytes);
      try {
        readAll(table);
      } catch (Rejection ofOneSignal) {
        refused++;
      } catch (PunctumException refusal) {
        assertThat(refusal).hasMessageContaining(name);
        refused++;
      }
    }
    assertThat(refused).isBetween(TRIALS / 10, TRIALS - 1);
  }

  private void readAll(Path table) {
    for (TableFile listed : TableFiles.list(conf, new org.apache.hadoop.fs.Path(table.toUri()))) {
      try (IntensityFile file = IntensityFile.open(conf, listed, TableLayout.STANDARD);
          IntensityRows rows = file.rows(0)) {
        for (long row = 0; row < file.rowCount(0); row++) {
          rows.shape(row);
          rows.values(row).read(Precision.DOUBLE.allocate(12), 0, 12);
        }
      }
    }
  }
}
