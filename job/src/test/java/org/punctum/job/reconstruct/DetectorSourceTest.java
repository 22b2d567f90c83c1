package org.punctum.job.reconstruct;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/** Runs whose input is detector files, which are ingested on the way. */
class DetectorSourceTest {
  private Nights nights;
  private Path ingested;

  @BeforeEach
  void begin(@TempDir Path folder) throws IOException {
    nights = new Nights(folder);
    ingested = nights.result.resolve("_ingested");
    expose("monday", 2);
  }

  @Test
  void anIncrementalRunIngestsOnlyNewFilesAndRemembersHow() throws IOException {
    nights.reconstruct("--incremental").expect(0);
    expose("tuesday", 5);

    assertThat(nights.reconstruct("--incremental").expect(0).out())
        .contains("1 signal: 1 ok", "1 more unchanged");
    assertThat(nights.reconstruct("--incremental").expect(0).out()).contains("Nothing new");
    assertThat(pixels()).isEqualTo("[{signal_id=monday/0, x=2}, {signal_id=tuesday/0, x=5}]");
    assertThat(nights.result.resolve("_run-2.json")).content().contains("tuesday.npy");
    assertThat(nights.reconstruct("--incremental", "--saturation", 99).expect(1).err())
        .contains("ingest saturation");
  }

  @Test
  void overwritingDiscardsTheIngestedTableUnlessItIsTheInput() {
    nights.reconstruct("--incremental").expect(0);
    Commands.run(
            "reconstruct",
            Nights.SETUP,
            "--input",
            ingested,
            "--output",
            nights.result,
            "--overwrite")
        .expect(0);
    assertThat(ingested).isNotEmptyDirectory();

    nights.reconstruct("--overwrite").expect(0);
    assertThat(nights.result.toFile().list())
        .containsExactlyInAnyOrder("signals", "quality", "_run-3.json", "_summary.json");
    assertThat(pixels()).isEqualTo("[{signal_id=monday/0, x=2}]");
  }

  /** Writes the four 2×2 frames of an object whose pixels are all x. */
  private void expose(String name, int x) throws IOException {
    String header = "{'descr': '<f4', 'fortran_order': False, 'shape': (4, 2, 2), }";
    ByteBuffer npy = ByteBuffer.allocate(128 + 16 * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    npy.put((byte) 0x93).put("NUMPY\1\0".getBytes(US_ASCII)).putShort((short) 118);
    npy.put("%-117s\n".formatted(header).getBytes(US_ASCII));
    for (int cosine : new int[] {1, 0, -1, 0}) {
      for (int pixel = 0; pixel < 4; pixel++) {
        npy.putFloat((float) (1 + x * x + 2 * x * cosine));
      }
    }
    Files.write(nights.archive.resolve(name + ".npy"), npy.array());
  }

  private String pixels() {
    String first = "select signal_id, round(re[1])::int as x from %s order by 1";
    return DuckDb.query(first.formatted(nights.table("signals"))).toString();
  }
}
