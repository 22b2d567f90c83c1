package org.punctum.job.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Status;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Commands.Outcome;
import org.punctum.testkit.Python;

class ExportTest {
  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource
  void numpyH5pyAndTifffileFindTheSignalsValues(Precision precision) throws Exception {
    Shape shape = new Shape(37, 53);
    MadeResult.write(
        result(),
        precision,
        true,
        made -> {
          made.verdict("scan/0", Status.DEGRADED, "weak anchor", 0.1);
          made.pixels("scan/0", shape, MadeResult.bowl(shape));
        });

    assertThat(export("--format", "npy,tiff,cxi,png", "--unwrap").expect(0).err())
        .contains("1 degraded signal");

    assertThat(ImageIO.read(output().resolve("scan_0.png").toFile()).getWidth()).isEqualTo(1024);
    Python.run(
        """
        import os, sys, h5py, numpy as np, tifffile
        from numpy.testing import assert_allclose, assert_array_equal
        os.chdir(sys.argv[1])
        size = int(sys.argv[2])
        y, x = np.mgrid[:37, :53]
        surface = (x * x + y * y) / (4 * 53)
        z, unwrapped = np.load('scan_0.npy'), np.load('scan_0.phase_unwrapped.npy')
        assert z.dtype == f'c{2 * size}' and unwrapped.dtype == f'f{size}'
        assert_allclose(z, (1 + x / 53) * np.exp(1j * surface), 2 * np.finfo(z.dtype).eps)
        assert_allclose(unwrapped, surface - 2 * np.pi * round(surface.mean() / 2 / np.pi), 0, 1e-6)
        assert_array_equal(np.load('scan_0.variance.npy'), z.real)
        for name, plane in dict(amplitude=abs(z), phase=np.angle(z), variance=z.real,
                                phase_unwrapped=unwrapped).items():
            assert_allclose(tifffile.imread(f'scan_0.{name}.tif'), plane, 3e-7)
        with h5py.File('scan_0.cxi') as cxi:
            image = cxi['entry_1/image_1']
            assert_array_equal(cxi['entry_1/data_1/data'], z)
            assert_array_equal(image['variance'], z.real)
            assert_array_equal(image['phase_unwrapped'], unwrapped)
            assert image['title'][()] == b'scan/0'
            assert b'reason=weak anchor\\nensemble=psi' in image['process_1/comments'][()]
        """,
        output(),
        precision.bytes());
  }

  @Test
  void awkwardIdsStayInTheFolderEachWithItsOwnFile() throws Exception {
    List<String> ids =
        List.of(
            "../up",
            folder + "/abs",
            "..",
            "",
            "a/b",
            "a_b",
            "A_B",
            "x",
            "x.variance",
            "=1+1",
            "细胞,\"1\"\n",
            "y".repeat(300));
    make(made -> ids.forEach(id -> made.constant(id, ids.indexOf(id))));

    export().expect(0);

    assertThat(folder.toFile().list()).containsExactlyInAnyOrder("result", "out [1]: 100%");
    assertThat(output().toFile().list()).hasSize(ids.size() + 1);
    String listed =
        Python.run(
            """
            import csv, os, sys, numpy as np
            os.chdir(sys.argv[1])
            rows = list(csv.DictReader(open('index.csv', newline='')))
            assert len({row['name'].lower() for row in rows}) == len(rows)
            rows.sort(key=lambda row: np.load(row['name'] + '.npy')[0].real)
            print('|'.join(row['signal_id'] for row in rows))
            """,
            output());
    assertThat(listed).isEqualTo(String.join("|", ids).replace("=", "'="));
  }

  @Test
  void existingFilesAreReplacedOnlyWhenAsked() throws IOException {
    make(made -> List.of("a", "b").forEach(id -> made.constant(id, 1)));
    Path mine = Files.writeString(Files.createDirectory(output()).resolve("b.npy"), "mine");

    assertThat(export().expect(1).err()).contains(mine + " already exists", "--overwrite");
    assertThat(mine).hasContent("mine");
    assertThat(output().toFile().list()).containsExactly("b.npy");

    export("--overwrite").expect(0);
    assertThat(mine).hasSize(128 + 2 * 16);
    export("--format", "cxi", "--signal", "a").expect(0);
    assertThat(output().toFile().list()).containsOnly("a.npy", "b.npy", "a.cxi", "index.csv");

    Files.writeString(output().resolve("index.csv"), "mine");
    assertThat(export("--format", "tiff").expect(1).err()).contains("index.csv already exists");
    Commands.run("export", "--result", result(), "--output", result().resolve("signals/a"))
        .expect(2);
  }

  @Test
  void rejectedAndUnknownSignalsAreReported() {
    make(
        made -> {
          made.constant("good", 1);
          made.rejected("bad", "mask 3 is missing");
        });
    assertThat(export("--signal", "bad").expect(1).err()).contains("bad: mask 3 is missing");
    assertThat(export("--signal", "god").expect(1).err()).contains("no signal 'god'", "bad, good");
    assertThat(output()).doesNotExist();

    assertThat(export().expect(0).err()).contains("1 rejected signal", "bad: mask 3 is missing");
    assertThat(output().resolve("index.csv")).content().contains("bad,,rejected,mask 3 is missing");
  }

  @Test
  void aSignalThatIsIncompleteOrTooLargeToUnwrapIsRefused() {
    make(
        made -> {
          made.verdict("huge", Status.OK, null, 1e-4);
          made.pixels("huge", new Shape(50_000, 50_000), MadeResult.bowl(Shape.line(10)));
        });
    assertThat(export("--unwrap").expect(1).err()).contains("huge (50000x50000)", "--unwrap");
    assertThat(export().expect(1).err()).contains("damaged", "huge", "offset 10");
    assertThat(output()).isEmptyDirectory();
  }

  private void make(Consumer<MadeResult> content) {
    MadeResult.write(result(), Precision.DOUBLE, false, content);
  }

  private Outcome export(String... options) {
    return Commands.run("export", "--result", result(), "--output", output(), List.of(options));
  }

  private Path result() {
    return folder.resolve("result");
  }

  private Path output() {
    return folder.resolve("out [1]: 100%");
  }
}
