package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.job.cli.Cli;
import org.punctum.job.cli.Commands;
import org.punctum.job.engine.Engine;
import org.punctum.testkit.DuckDb;

/** Reconstructing straight from detector files, beside ingesting them first. */
class OnePassTest {
  /** Twelve noisy signals of four phase steps, with a dark, a flat and a dead pixel. */
  private static final String SCAN =
      """
      random = np.random.default_rng(1)
      shape = (%s, %s)
      z = 20 * random.normal(size=(12, 1, *shape, 2)) @ [1, 1j]
      raw = random.poisson(9 + abs(z + 30 * 1j ** np.arange(4).reshape(4, 1, 1)) ** 2).astype('u2')
      raw[3, 2, 1, 1] = 65535
      np.save('dark.npy', random.uniform(8, 10, shape))
      np.save('flat.npy', random.uniform(990, 1010, shape))
      by_signal = raw.reshape(-1, *shape)
      by_mask = raw.swapaxes(0, 1).reshape(-1, *shape)
      def h5(frames, **options):
          with h5py.File('scan.h5', 'w') as f: f.create_dataset('x', data=frames, **options)
      os.mkdir('in')
      os.chdir('in')
      """;

  private static final List<String> SETUP =
      List.of("--optics", "reference", "--phase-steps", "0,90,180,270");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
      h5(by_signal)                                                          | --masks=4
      h5(by_signal, chunks=(10, 7, 9), compression='gzip')                   | --roi=1:20,3:
      h5(by_mask, chunks=(5, 21, 30))                                        | --order=mask-slowest
      h5(by_signal.transpose(1, 2, 0))                                       | --layout=frames-last
      h5(by_signal.astype('f8'))                                             | --exposure=2,2,2,2
      [tifffile.imwrite(f'f{n}.tif', f) for n, f in enumerate(by_signal)]    | --masks=4
      [np.save(f'scan_{m}.npy', raw[:, m]) for m in range(4)]                | --pattern=scan_{mask}
      """)
  void everyRouteGivesWhatTheIngestedTableGives(String files, String option) throws Exception {
    new Archive(folder).python(SCAN.formatted(21, 30) + files);
    List<Object> raw =
        List.of(
            "--input", path("in"), "--dark", path("dark.npy"), "--flat", path("flat.npy"), option);
    Commands.run("ingest", raw, "--output", path("table")).expect(0);
    Commands.run("reconstruct", SETUP, "--input", path("table"), "--output", path("expected"))
        .expect(0);

    Commands.run("reconstruct", SETUP, raw, "--output", path("driver")).expect(0);
    Commands.runOnSpark("reconstruct", SETUP, raw, "--output", path("spark")).expect(0);
    Commands.run(
            "reconstruct",
            SETUP,
            raw,
            "--output",
            path("batches"),
            "--incremental",
            "--batch-signals",
            5)
        .expect(0);
    Commands.run(
            "reconstruct",
            SETUP,
            raw,
            "--output",
            path("tiled"),
            "--plan",
            "tiled",
            "--tile-pixels",
            100)
        .expect(0);

    List<Map<String, Object>> expected = pixels("expected");
    assertThat(expected).hasSize(12);
    for (String result : List.of("driver", "spark", "batches", "tiled")) {
      assertThat(pixels(result)).as(result).isEqualTo(expected);
    }
  }

  /** Frames of several bands, in chunks that hold several signals. */
  @Test
  void aChunkIsReadOnceHoweverManySignalsItHolds() throws Exception {
    new Archive(folder)
        .python(
            SCAN.formatted(1100, 1000).replace("(12, 1,", "(4, 1,")
                + "h5(by_signal, chunks=(8, 100, 500))");
    long before = bytesRead();

    Commands.run("reconstruct", SETUP, "--input", path("in"), "--output", path("result")).expect(0);

    long size = Files.size(path("in/scan.h5"));
    assertThat(bytesRead() - before).isBetween(size * 99 / 100, size * 102 / 100);
    assertThat(pixels("result")).hasSize(4);
  }

  @Test
  void aTaskExportsTheSameBytesAsTheExportCommand() throws Exception {
    // The ids of the two copies would give the same file names.
    new Archive(folder)
        .python(
            SCAN.formatted(21, 30)
                + "np.save('a b.npy', by_signal[:8]); np.save('A_B.npy', by_signal[8:16])");
    List<Object> formats = List.of("npy,tiff,cxi,png", "--unwrap");
    Commands.run(
            "reconstruct",
            SETUP,
            "--input",
            path("in"),
            "--output",
            path("result"),
            "--variance",
            "--export",
            formats)
        .expect(0);

    Commands.run(
            "export", "--result", path("result"), "--output", path("later"), "--format", formats)
        .expect(0);

    String[] names = path("later").toFile().list();
    assertThat(path("result/export").toFile().list())
        .hasSize(4 * 9 + 1)
        .containsExactlyInAnyOrder(names);
    for (String name : names) {
      assertThat(path("result/export/" + name)).hasSameBinaryContentAs(path("later/" + name));
    }
    assertThat(path("result/_punctum")).doesNotExist();
  }

  @Test
  void aFailedRunExportsNothing() throws Exception {
    new Archive(folder)
        .python(
            SCAN.formatted(21, 30)
                + """
        h5(by_signal, chunks=(1, 21, 30), compression='gzip')
        with h5py.File('scan.h5') as f: at = f['x'].id.get_chunk_info(47).byte_offset
        with open('scan.h5', 'r+b') as f: f.seek(at + 5); f.write(b'flip')
        """);

    assertThat(
            Commands.run(
                    "reconstruct",
                    SETUP,
                    "--input",
                    path("in"),
                    "--output",
                    path("result"),
                    "--export",
                    "npy")
                .expect(1)
                .err())
        .contains("scan.h5 is damaged");

    assertThat(path("result")).doesNotExist();
  }

  @Test
  void aSmallJobAndItsExportStartNoSpark() throws Exception {
    new Archive(folder).python(SCAN.formatted(21, 30) + "h5(by_signal)");
    Path config = Files.writeString(path("small.properties"), Engine.DRIVER_TASKS_KEY + "=true");
    PrintWriter nowhere = new PrintWriter(Writer.nullWriter());
    for (String night : List.of("monday", "tuesday")) {
      Files.copy(path("in/scan.h5"), path("in/" + night + ".h5"));
      Cli cli = new Cli(nowhere, nowhere);

      int exitCode =
          cli.run(
              "reconstruct",
              "--input=" + path("in"),
              "--output=" + path("result"),
              "--config=" + config,
              "--incremental",
              "--export=npy",
              "--optics=reference",
              "--phase-steps=0,90,180,270");

      assertThat(exitCode).isZero();
      assertThat(path("result/export/" + night + "_11.npy")).isNotEmptyFile();
      assertThat(cli).extracting("engine.context").isNull();
    }
  }

  @SuppressWarnings("deprecation")
  private static long bytesRead() {
    return FileSystem.getAllStatistics().stream()
        .filter(statistics -> statistics.getScheme().equals("file"))
        .mapToLong(FileSystem.Statistics::getBytesRead)
        .sum();
  }

  private List<Map<String, Object>> pixels(String result) {
    return DuckDb.query(
        "select signal_id, hash(flatten(list(re order by \"offset\")), flatten(list(im order by \"offset\"))) as pixels from %s group by 1 order by 1"
            .formatted(DuckDb.table(path(result + "/signals"))));
  }

  private Path path(String name) {
    return folder.resolve(name);
  }
}
