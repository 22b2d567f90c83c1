package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;

class DryRunTest {
  @TempDir Path folder;

  @Test
  void spellsOutTheFirstSignalAndWritesNothing() throws Exception {
    Archive archive = new Archive(folder);
    archive.python("np.save('scan.npy', np.ones((12, 500, 400), 'u1'))");
    assertThat(archive.ingest("--input @scan.npy --order mask-slowest --dry-run").expect(0).out())
        .containsSubsequence(
            "12 frames of 3 signals from 1 file, as 9.6 MB",
            "scan/0, has frames of 500x400",
            "mask 1: ",
            "scan.npy, frame 0",
            "mask 2: ",
            "frame 3",
            "frame 6",
            "frame 9");
    assertThat(archive.table()).doesNotExist();
  }

  @Test
  void foreseesWhatAnIncrementalRunAddsOrRefuses() throws IOException {
    Archive archive = new Archive(folder);
    List<Object> paths = List.of("--input", folder.resolve("in"), "--output", folder.resolve("r"));
    for (int number = 1; number <= 8; number++) {
      archive.frame("in/img" + number + ".npy", number);
      if (number == 4) {
        assertThat(Commands.run("reconstruct", paths, "--dry-run").expect(0).out())
            .contains("4 frames of 1 signal");
        archive.ingest("--input @in").expect(0);
        Commands.run("reconstruct", paths, "--incremental").expect(0);
      }
    }
    assertThat(archive.ingest("--input @in --incremental --dry-run").expect(0).out())
        .contains("4 frames of 1 signal", "img5/0");
    assertThat(Commands.run("reconstruct", paths, "--incremental", "--dry-run").expect(0).out())
        .contains("4 frames of 1 signal", "img5/0");
    assertThat(archive.ingest("--input @in --dry-run").expect(1).err()).contains("already exists");
    assertThat(archive.ingest("--input @in --incremental --masks 2 --dry-run").expect(1).err())
        .contains("masks: was 4, now 2");
    assertThat(archive.signals()).containsOnlyKeys("img1/0");
  }
}
