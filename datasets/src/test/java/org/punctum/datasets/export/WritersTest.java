package org.punctum.datasets.export;

import static java.io.OutputStream.nullOutputStream;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.testkit.Python;

class WritersTest {
  private static final int RUN = 9001;

  @TempDir Path folder;

  @Test
  void numpyH5pyAndTifffileReadTheSameValues() throws Exception {
    for (Shape shape :
        List.of(new Shape(1, 1), new Shape(1, 7), new Shape(5, 1), new Shape(131, 97))) {
      for (Precision precision : Precision.values()) {
        writeAll(shape + "x" + precision.bytes(), shape, precision);
      }
    }
    String checked =
        Python.run(
            """
            import pathlib, sys, h5py, numpy as np, tifffile
            def same(found, expected):
                assert found.dtype == expected.dtype and found.shape == expected.shape, found
                assert np.array_equal(found, expected)
            files = list(pathlib.Path(sys.argv[1]).glob('*.cxi'))
            for file in files:
                height, width, size = map(int, file.stem.split('x'))
                n = np.arange(height * width).reshape((height, width) if height > 1 else width)
                real, z = (n / 7).astype(f'f{size}'), (n / 7 - 1j * (n / 3)).astype(f'c{2 * size}')
                same(np.load(file.with_suffix('.npy')), z)
                same(np.load(file.with_suffix('.real.npy')), real)
                same(tifffile.imread(file.with_suffix('.tif')), np.atleast_2d(real).astype('f4'))
                with h5py.File(file) as cxi:
                    assert cxi['cxi_version'][()] == 160
                    assert cxi['entry_1/image_1/title'][()].decode() == 'Ψ/0'
                    assert cxi['entry_1/image_1/process_1/comments'][()] == b''
                    same(cxi['entry_1/data_1/data'][()], z)
                    same(cxi['entry_1/image_1/variance'][()], real)
            print(len(files))
            """,
            folder);
    assertThat(checked).isEqualTo("8");
  }

  /** Only the headers are kept; the rest of each file is a hole. */
  @Test
  void headersHoldPastFourGigabytes() throws Exception {
    Plane.Source stop =
        sink -> {
          throw new IOException("the header is enough");
        };
    Plane huge = new Plane(new Shape(40_000, 30_000), Precision.FLOAT, false, stop);
    try (OutputStream tiff = create("huge.tif");
        OutputStream npy = create("huge.npy")) {
      assertThatThrownBy(() -> TiffWriter.write(huge, tiff)).isInstanceOf(IOException.class);
      assertThatThrownBy(() -> NpyWriter.write(huge, npy)).isInstanceOf(IOException.class);
    }
    String found =
        Python.run(
            """
            import os, sys, numpy as np, tifffile
            os.chdir(sys.argv[1])
            for name in 'huge.tif', 'huge.npy':
                os.truncate(name, os.path.getsize(name) + 4 * 40000 * 30000)
            with tifffile.TiffFile('huge.tif') as tiff:
                print(tiff.is_bigtiff, tiff.pages[0].shape, tiff.pages[0].databytecounts[0])
            print(np.load('huge.npy', mmap_mode='r').shape)
            """,
            folder);
    assertThat(found.lines()).containsExactly("True (40000, 30000) 4800000000", "(40000, 30000)");
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e60, -1e60, 1e-60})
  void aTiffRefusesDoublesThatFloatsCannotHold(double value) {
    Plane plane = Plane.of(Shape.line(2), Samples.of(new double[] {0, value}));
    assertThatThrownBy(() -> TiffWriter.write(plane, nullOutputStream()))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining("use npy or cxi");
  }

  @Test
  void aPlaneThatComesShortIsNotWrittenQuietly() {
    Plane plane = Plane.of(Shape.line(3), Samples.of(new float[2]));
    assertThatThrownBy(() -> NpyWriter.write(plane, nullOutputStream()))
        .isInstanceOf(IllegalStateException.class);
  }

  private void writeAll(String name, Shape shape, Precision precision) throws IOException {
    Plane real = new Plane(shape, precision, false, ramps(shape, List.of(7.0)));
    Plane complex = new Plane(shape, precision, true, ramps(shape, List.of(7.0, -3.0)));
    try (OutputStream npy = create(name + ".npy");
        OutputStream realNpy = create(name + ".real.npy");
        OutputStream tiff = create(name + ".tif");
        OutputStream cxi = create(name + ".cxi")) {
      NpyWriter.write(complex, npy);
      NpyWriter.write(real, realNpy);
      TiffWriter.write(real, tiff);
      CxiWriter.write("Ψ/0", complex, Map.of("variance", real), "", cxi);
    }
  }

  /** Sends n / divisor at index n, for each part, in runs that straddle rows and buffers. */
  private static Plane.Source ramps(Shape shape, List<Double> divisors) {
    return sink -> {
      for (int start = 0; start < shape.pixels(); start += RUN) {
        int first = start;
        int count = (int) Math.min(RUN, shape.pixels() - start);
        sink.accept(divisors.stream().map(divisor -> ramp(first, count, divisor)).toList());
      }
    };
  }

  private static Samples ramp(int first, int count, double divisor) {
    Samples segment = Precision.DOUBLE.allocate(count);
    for (int i = 0; i < count; i++) {
      segment.set(i, (first + i) / divisor);
    }
    return segment;
  }

  private OutputStream create(String name) throws IOException {
    return Files.newOutputStream(folder.resolve(name));
  }
}
