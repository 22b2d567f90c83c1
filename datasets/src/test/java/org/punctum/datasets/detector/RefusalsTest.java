package org.punctum.datasets.detector;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.ArrayFile.Role;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.array.Window.Content;
import org.punctum.testkit.Python;

/** Absurd, damaged and unsupported files, and large sound ones, all opened in a small heap. */
@Tag("slow")
class RefusalsTest {
  @TempDir static Path folder;
  private static final Map<String, String> OUTCOMES = new HashMap<>();

  @BeforeAll
  static void readAllInASmallHeap() throws Exception {
    Python.run(
        """
        import gzip, io, json, os, struct, sys, zipfile, zlib
        import fabio, mrcfile, numcodecs, numpy as np, scipy.io, zarr
        from PIL import Image
        os.chdir(sys.argv[1])
        def put(name, data): open(name, 'wb').write(data)
        def edit(source, name, *pairs):
            data = open(source, 'rb').read()
            for old, new in pairs:
                if isinstance(old, int): data = data[:old] + new + data[old + len(new):]
                else: assert old in data, old; data = data.replace(old, new)
            put(name, data)
        x = np.random.default_rng(1).integers(0, 999, (16, 24), 'i4')
        fabio.cbfimage.CbfImage(data=x).write('good.cbf'); fabio.edfimage.EdfImage(data=x).write('good.edf')
        Image.fromarray(x.astype('u1')).save('good.bmp'); mrcfile.write('good.mrc', x.astype('f4'))
        np.savez('stored.npz', x); np.savez_compressed('good.npz', x)
        scipy.io.savemat('plain.mat', dict(x=x)); scipy.io.savemat('good.mat', dict(x=x), do_compression=True)
        put('good.edf.gz', gzip.compress(open('good.edf', 'rb').read()))
        for kind in 'cbf edf bmp mrc npz mat edf.gz'.split():
            put('cut.' + kind, open('good.' + kind, 'rb').read()[:-200])

        huge = struct.pack('<2i', 10**6, 10**6)
        edit('good.cbf', 'absurd.cbf', (b'Dimension: ', b'Dimension: 9999'))
        edit('good.edf', 'absurd.edf', (b'Dim_1 = ', b'Dim_1 = 9999999'))
        edit('good.bmp', 'absurd.bmp', (18, huge))
        edit('good.bmp', 'offset.bmp', (10, struct.pack('<I', 2**31 - 1)))
        edit('good.bmp', 'runs.bmp', (18, struct.pack('<2i', 15000, 15000)), (30, b'\\1'))
        edit('good.mrc', 'absurd.mrc', (0, huge))
        edit('plain.mat', 'absurd.mat', (160, huge))
        header = open('plain.mat', 'rb').read()
        claim = zlib.compress(struct.pack('<2I', 14, 2**32 - 8) + header[136:])
        put('claim.mat', header[:128] + struct.pack('<2I', 15, len(claim)) + claim)
        npy = io.BytesIO()
        np.lib.format.write_array_header_1_0(npy, dict(descr='<f4', fortran_order=False, shape=(10**6, 10**6)))
        with zipfile.ZipFile('absurd.npz', 'w', zipfile.ZIP_DEFLATED) as f: f.writestr('x.npy', npy.getvalue())
        edit('good.npz', 'claim.npz', (open('good.npz', 'rb').read().rindex(b'PK\\1\\2') + 24, struct.pack('<I', 2**32 - 2)))
        zarr.create((10**6, 10**6), chunks=(64, 64), store='absurd.zarr')
        zarr.create((8, 8), chunks=(10**4, 10**4), store='chunk.zarr')
        def version3(name, codecs, side=8):
            os.mkdir(name)
            json.dump(dict(zarr_format=3, node_type='array', shape=[8, 8], data_type='uint8', fill_value=0, codecs=codecs,
                           chunk_grid=dict(name='regular', configuration=dict(chunk_shape=[side, side])),
                           chunk_key_encoding=dict(name='default')), open(name + '/zarr.json', 'w'))
        inner = dict(chunk_shape=[1, 1], codecs=['bytes'], index_codecs=['bytes'])
        version3('index.zarr', [dict(name='sharding_indexed', configuration=inner)], 10**6)

        version3('codec.zarr', ['bytes', 'imagecodecs_jpegxl'])
        version3('json.zarr', ['bytes']); put('json.zarr/zarr.json', b'[' * 100000)
        zarr.array(x, store='scaled.zarr', filters=[numcodecs.FixedScaleOffset(0, 1, 'i4', 'u2')])
        zarr.array(x, store='cut.zarr', compressor=None); os.truncate('cut.zarr/0.0', 100)
        edit('good.cbf', 'packed.cbf', (b'BYTE_OFFSET', b'PACKED'))
        put('two.cbf', open('good.cbf', 'rb').read() * 2)
        edit('good.mrc', 'nibbles.mrc', (12, b'\\x65'))
        scipy.io.savemat('four.mat', dict(x=x), format='4')
        np.savez('two.npz', a=x, b=x)
        with zipfile.ZipFile('pictures.zip', 'w') as f: f.write('good.bmp')
        Image.fromarray(x.astype('u1')).save('picture.gif')

        large = np.zeros((80, 1000, 1000), 'u1'); large[-1, -1, -1] = 7
        np.savez_compressed('large.npz', large)
        scipy.io.savemat('large.mat', dict(x=large.T), do_compression=True)
        np.savez('large-stored.npz', large[-20:])
        """,
        folder);
    Process reader =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                SmallHeap.class.getName(),
                folder.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(reader.getInputStream().readAllBytes(), UTF_8);
    assertThat(reader.waitFor()).as(output).isZero();
    output.lines().forEach(line -> OUTCOMES.put(line.split("\t", 2)[0], line));
  }

  /** Prints the last value of each file in a folder, or why it is refused. */
  static final class SmallHeap {
    public static void main(String[] args) throws IOException {
      try (Stream<Path> files = Files.list(Path.of(args[0]))) {
        files.forEach(path -> System.out.println(path.getFileName() + "\t" + outcome(path)));
      }
    }

    private static String outcome(Path path) {
      try (DetectorFile file = Samplers.open(path)) {
        StoredArray array = file.recording(null, Role.FRAMES).array();
        return "ends with " + array.valueAt(Box.volume(array.shape()) - 1);
      } catch (PunctumException e) {
        return e.getMessage().replace('\n', ' ');
      }
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          absurd.bmp   | claims an array of 1000000x1000000
          absurd.cbf   | claims an array of 999916x999924
          absurd.edf   | claims an array of 16x999999924
          absurd.mat   | claims an array of 1000000x1000000
          absurd.mrc   | claims an array of 1000000x1000000
          absurd.npz   | claims an array of 1000000x1000000
          absurd.zarr  | claims an array of 1000000x1000000
          claim.mat    | is damaged: a compressed block claims
          claim.npz    | is damaged: a compressed block claims
          offset.bmp   | is truncated
          runs.bmp     | needs 214 MiB decoded at once
          chunk.zarr   | needs 762 MiB decoded at once
          index.zarr   | needs 15258789 MiB decoded at once
          cut.bmp      | is truncated
          cut.cbf      | is truncated
          cut.edf      | is truncated
          cut.edf.gz   | is truncated
          cut.mat      | is truncated
          cut.mrc      | is truncated
          cut.npz      | is truncated
          cut.zarr/0.0 | is damaged: a chunk has the wrong size
          json.zarr/zarr.json | is damaged: it is not valid JSON
          codec.zarr   | uses the Zarr codec 'imagecodecs_jpegxl'
          scaled.zarr  | uses the Zarr codec 'fixedscaleoffset'
          packed.cbf   | uses the CBF compression x-CBF_PACKED
          two.cbf      | uses several binary sections
          nibbles.mrc  | uses the MRC mode 101
          four.mat     | uses the format MATLAB 4
          two.npz      | holds several arrays. Choose with --dataset:   a  16x24 <i4   b
          pictures.zip | uses a ZIP archive without NPY files
          picture.gif  | uses the format GIF
          """)
  void namesTheFileAndItsFault(String file, String fault) {
    assertThat(OUTCOMES.get(file.split("/", 2)[0])).contains(folder.resolve(file) + " " + fault);
  }

  @ParameterizedTest
  @ValueSource(strings = {"large.npz", "large.mat", "large-stored.npz"})
  void readsAnArrayThatCannotBeHeldAtOnce(String file) {
    assertThat(OUTCOMES.get(file)).endsWith("ends with 7.0");
  }

  @ParameterizedTest
  @ValueSource(strings = {"good.cbf", "good.mat", "good.npz", "stored.npz", "good.edf.gz"})
  void aChecksumLetsNoFlippedBitChangeAValue(String name) throws IOException {
    double[] expected = values(folder.resolve(name));
    Path damaged = folder.resolve("damaged-" + name);
    Random random = new Random(name.hashCode());
    int refused = 0;
    for (int trial = 0; trial < 200; trial++) {
      byte[] bytes = Files.readAllBytes(folder.resolve(name));
      bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(Byte.SIZE));
      Files.write(damaged, bytes);
      try {
        assertThat(values(damaged)).as("trial " + trial).isEqualTo(expected);
      } catch (PunctumException e) {
        assertThat(e).hasMessageStartingWith(damaged.toString());
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(100);
  }

  private static double[] values(Path path) {
    try (DetectorFile file = Samplers.open(path)) {
      return Samplers.all(file.recording(null, Role.FRAMES).array(), Content.STORED);
    }
  }
}
