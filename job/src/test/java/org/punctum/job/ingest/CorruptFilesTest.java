package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;

/** {@code --skip-corrupt-files} leaves out whole files, and never moves another frame's mask. */
class CorruptFilesTest {
  private static final String SKIP = " --skip-corrupt-files";
  private static final String STACKS =
      """
      os.makedirs('in', exist_ok=True)
      def stack(name, first, damaged=False, side=6):
          frames = np.arange(first, first + 4, dtype='u2').reshape(4, 1, 1) * np.ones((side, side), 'u2')
          with h5py.File(name, 'w') as f:
              d = f.create_dataset('x', data=frames, chunks=(1, side, side), compression='gzip')
              at = d.id.get_chunk_info(3).byte_offset
          if damaged:
              with open(name, 'r+b') as f: f.seek(at + 5); f.write(b'flip')
      """;

  @TempDir Path folder;
  private Archive archive;

  @BeforeEach
  void openArchive() {
    archive = new Archive(folder);
  }

  @Test
  void aStackThatWasStillBeingWrittenIsAddedLater() throws Exception {
    archive.python(
        STACKS + "stack('in/a.h5', 1); stack('in/b.h5', 5); os.truncate('in/b.h5', 999)");
    archive.ingest("--input @in --incremental").expect(1);
    for (int night = 0; night < 2; night++) {
      assertThat(archive.ingest("--input @in --incremental" + SKIP).expect(3).out())
          .contains("Skipped:", "b.h5 is truncated");
      assertThat(archive.signals()).isEqualTo(Map.of("a/0", "1 2 3 4"));
    }
    archive.python(STACKS + "stack('in/b.h5', 5); os.remove('in/a.h5')");
    archive.ingest("--input @in --incremental" + SKIP).expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("a/0", "1 2 3 4", "b/0", "5 6 7 8"));
  }

  @Test
  void damageInALateChunkWithdrawsTheFileFromEveryTask() throws Exception {
    archive.python(
        STACKS
            + """
            stack('in/a.h5', 1); stack('in/b.h5', 5, True, 1100); stack('in/c.h5', 9, True)
            stack('in/d.h5', 13)
            """);
    assertThat(archive.ingest("--input @in --incremental" + SKIP).expect(3).out())
        .contains("8 frames of 2 signals from 2 files", "b.h5 is damaged", "c.h5 is damaged");
    assertThat(archive.signals()).isEqualTo(Map.of("a/0", "1 2 3 4", "d/0", "13 14 15 16"));

    assertThat(archive.ingest("--input @in --incremental" + SKIP).expect(3).out())
        .contains("Nothing new", "b.h5 is damaged");
    assertThat(archive.ingest("--input @in --incremental").expect(1).err()).contains("b.h5");

    archive.python(STACKS + "stack('in/b.h5', 5); os.remove('in/c.h5')");
    archive.ingest("--input @in --incremental").expect(0);
    assertThat(archive.signals()).containsOnlyKeys("a/0", "b/0", "d/0");
  }

  @Test
  void anImageKeepsItsPlaceInItsSeries() throws IOException {
    images(1, 8);
    Files.write(folder.resolve("in/img1.npy"), new byte[3]);
    archive.ingest("--input @in --incremental" + SKIP).expect(3);
    assertThat(archive.signals()).isEqualTo(Map.of("img1/0", "2 3 4", "img5/0", "5 6 7 8"));

    images(9, 12);
    Files.write(folder.resolve("in/img11.npy"), new byte[0]);
    assertThat(archive.ingest("--input @in --incremental" + SKIP).expect(3).out())
        .contains("3 frames of 1 signal", "img1.npy is not", "img11.npy is truncated");
    assertThat(archive.signals()).containsEntry("img9/0", "9 10 12");

    images(1, 1);
    archive.ingest("--input @in --incremental" + SKIP).expect(3);
    assertThat(archive.signals())
        .isEqualTo(Map.of("img1/0", "1 2 3 4", "img5/0", "5 6 7 8", "img9/0", "9 10 12"));
  }

  @Test
  void aNamedMaskIsAddedOnceItsFileIsSound() throws IOException {
    Files.writeString(
        folder.resolve("list.csv"),
        "file,signal,mask\nimg1.npy,img,1\nimg2.npy,img,2\nimg3.npy,img,3\nimg4.npy,img,4");
    for (String grouping :
        List.of("--pattern (?<signal>img)(?<mask>\\d)", "--manifest @list.csv")) {
      images(1, 4);
      Files.write(folder.resolve("in/img2.npy"), new byte[0]);
      archive.ingest("--input @in --overwrite " + grouping + SKIP).expect(3);
      assertThat(archive.signals()).isEqualTo(Map.of("img", "1 3 4"));

      images(2, 2);
      assertThat(archive.ingest("--input @in --incremental " + grouping + SKIP).expect(0).out())
          .contains("1 frame of 1 signal");
      assertThat(archive.signals()).isEqualTo(Map.of("img", "1 2 3 4"));
    }
  }

  @Test
  void aMasterWaitsForItsDataFiles() throws Exception {
    archive.python(
        STACKS
            + """
            stack('in/a.h5', 1); stack('in/m_1.h5', 5)
            with h5py.File('in/m.h5', 'w') as f:
                for n in 1, 2: f[f'entry/data/data_00000{n}'] = h5py.ExternalLink(f'm_{n}.h5', 'x')
            """);
    assertThat(archive.ingest("--input @in --incremental" + SKIP).expect(3).out())
        .contains("m.h5 links to m_2.h5, which is missing");
    archive.python(STACKS + "stack('in/m_2.h5', 9)");
    archive.ingest("--input @in --incremental" + SKIP).expect(0);
    assertThat(archive.signals())
        .isEqualTo(Map.of("a/0", "1 2 3 4", "m/0", "5 6 7 8", "m/1", "9 10 11 12"));
  }

  @Test
  void onlyCorruptFramesAreSkipped() throws Exception {
    archive.python(
        STACKS
            + "stack('in/a.h5', 1); stack('bad.h5', 0, True); np.save('five.npy', flat(*range(5)))");
    Map.of(
            "@in --dark @bad.h5", "bad.h5 is damaged",
            "@in @five.npy", "five.npy has 5 frames",
            "@in --dataset y", "a.h5 has no dataset",
            "@bad.h5", "No signal can be read")
        .forEach(
            (input, message) -> {
              assertThat(archive.ingest("--input " + input + SKIP).expect(1).err())
                  .contains(message);
              assertThat(archive.table()).doesNotExist();
            });
  }

  @Test
  void reconstructListsThemInItsSummary() throws Exception {
    archive.python(STACKS + "stack('in/a.h5', 1); stack('in/b.h5', 5, True)");
    Path result = folder.resolve("result");
    for (int night = 0; night < 2; night++) {
      List<Object> paths = List.of("--input", folder.resolve("in"), "--output", result);
      assertThat(Commands.run("reconstruct", paths, "--incremental", SKIP.strip()).expect(3).out())
          .contains("Skipped 1 corrupt file", "b.h5 is damaged");
      assertThat(result.resolve("_summary.json")).content().contains("b.h5 is damaged");
    }
  }

  private void images(int first, int last) throws IOException {
    for (int number = first; number <= last; number++) {
      archive.frame("in/img" + number + ".npy", number);
    }
  }
}
