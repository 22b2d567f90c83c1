package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.job.cli.Commands;

/** What each format declares about its values, and its files in every role. */
class FormatsTest {
  @TempDir static Path folder;
  private static Archive archive;

  @BeforeAll
  static void writeFiles() throws Exception {
    archive = new Archive(folder);
    archive.python(
        """
        import struct, fabio, mrcfile, scipy.io, zarr
        from PIL import Image, PngImagePlugin
        def png(name, values, **chunks):
            info = PngImagePlugin.PngInfo()
            for kind, data in chunks.items(): info.add(kind.encode(), data)
            Image.fromarray(values).save(name, pnginfo=info)
        grey, half = flat(51, dtype='u1')[0], struct.pack('>I', 50000)
        png('gamma.png', grey, gAMA=half)
        png('deep.png', flat(13107)[0], gAMA=half)
        png('red.png', np.dstack([grey, 0 * grey, 0 * grey]), gAMA=half)
        png('linear.png', grey, gAMA=struct.pack('>I', 100000))
        png('srgb.png', grey, sRGB=b'\\0', gAMA=struct.pack('>I', 45455))
        indexed = Image.fromarray(grey, 'P'); indexed.putpalette(np.repeat(np.arange(256)[::-1], 3).tolist())
        indexed.save('reversed.bmp'); indexed.save('reversed.png')
        info = struct.pack('<IiiHH', 108, 4, 1, 1, 24).ljust(96, b'\\0') + struct.pack('<3I', *[2 << 16] * 3)
        open('gamma.bmp', 'wb').write(b'BM' + struct.pack('<3I', 134, 0, 122) + info + bytes([51] * 12))

        os.mkdir('cbf')
        for n, value in enumerate([-3, 50, 60, 101]):
            header = {'_array_data.header_contents': '# Count_cutoff 100 counts\\r\\n# Exposure_time 0.5 s'}
            fabio.cbfimage.CbfImage(data=flat(value, dtype='i4')[0], header=header).write(f'cbf/f{n}.cbf')
        header = dict(Dummy='-10', DDummy='0.5', count_time='2', DataValueOffset='100')
        edf = fabio.edfimage.EdfImage(data=flat(-10.2, dtype='f4')[0], header=header)
        for frame in flat(-8, 0, 4, dtype='f4'): edf.append_frame(data=frame, header=header)
        edf.write('dummy.edf')
        fabio.edfimage.EdfImage(data=flat(0)[0], header=dict(Dummy='0')).write('zero.edf')

        frames = flat(11, 12, 13, 14)
        np.savez('all.npz', frames=frames, dark=flat(10)[0], flat=flat(99)[0], mask=flat(0)[0], times=[1, 1, 1, 2])
        mrcfile.write('dark.mrc', flat(1)[0]); zarr.save('dark.zarr', flat(2)[0])
        scipy.io.savemat('matlab.mat', dict(x=frames.transpose(1, 2, 0), dark=flat(3)[0]))
        scipy.io.savemat('numpy.mat', dict(x=frames))
        many = np.arange(20.).reshape(-1, 1, 1) * np.ones((17, 18))
        scipy.io.savemat('first.mat', dict(x=many))
        for name, x in {'last.mat': many.transpose(1, 2, 0), 'few.mat': frames}.items():
            scipy.io.savemat(name, dict(x=x))
            with open(name, 'r+b') as f: f.write(b'MATLAB 5.0 MAT-file, Platform: GLNXA64')
        zarr.array(frames, store='packed.zarr', fill_value=12).attrs.update(scale_factor=0.5, add_offset=1)
        zarr.create((4, 5, 6), chunks=(1, 5, 6), dtype='u2', store='aborted.zarr')[:3] = frames[:3]
        zarr.array(frames, store='nights/a.zarr', chunks=(1, 5, 6), compressor=None)
        zarr.array(frames + 10, store='nights/b.ome.zarr', chunks=(1, 5, 6), compressor=None)
        zarr.array(frames, store='unsuffixed')
        image = zarr.open_group('ome.zarr'); image['0'] = np.stack([frames, frames + 10], 1); image['1'] = image['0'][..., 1:, 1:]
        image.attrs['multiscales'] = [dict(axes=[dict(name=n) for n in 'tcyx'], datasets=[dict(path='0'), dict(path='1')])]
        for name, separator in ('bare.zarr', '.'), ('nested.zarr', '/'):
            zarr.array(frames[0], store=name, dimension_separator=separator); os.remove(name + '/.zarray')
        field = np.zeros((8, 8), 'c8'); field[:4, :3] = 1 + 2j
        np.save('object.npy', field); scipy.io.savemat('object.mat', dict(x=field))
        zarr.array(field, store='object.zarr', chunks=(4, 4), write_empty_chunks=False)
        os.mkdir('foreign')
        for name in 'a.dm4', 'b.dm4', 'c.xyz': open('foreign/' + name, 'w').write('data')
        """);
  }

  /** The light is 51/255 = 0.2 of the full scale, squared or through sRGB's curve. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @gamma.png --masks 1                      | 10.2
          @gamma.png --masks 1 --ignore-gamma       | 51
          @gamma.png --masks 1 --saturation 50      | NaN
          @linear.png --masks 1 --dark @gamma.png   | 40.8
          @gamma.bmp --masks 1                      | 10.2
          @deep.png --masks 1                       | 2621.4
          @red.png --masks 1                        | 3.0498
          @linear.png --masks 1                     | 51
          @srgb.png --masks 1                       | 8.44172
          @reversed.png --masks 1                   | 204
          @reversed.bmp --masks 1                   | 204
          @cbf --exposure auto                      | NaN 100 120 NaN
          @cbf --gap-values none --saturation 200   | -3 50 60 101
          @dummy.edf --exposure auto                | NaN 46 50 52
          @zero.edf --masks 1                       | 0
          @all.npz --dark @all.npz --flat @all.npz --pixel-mask @all.npz --exposure times | 1 2 3 2
          @matlab.mat --dark @matlab.mat            | 8 9 10 11
          @matlab.mat --layout frames-last          | 11 12 13 14
          @first.mat --frames 16:                   | 16 17 18 19
          @last.mat --frames 16:                    | 16 17 18 19
          @few.mat                                  | 11 12 13 14
          @numpy.mat --dark @dark.mrc               | 10 11 12 13
          @unsuffixed --dark @dark.zarr             | 9 10 11 12
          @packed.zarr                              | 6.5 NaN 7.5 8
          @aborted.zarr                             | 11 12 13 NaN
          @nights/*.zarr                            | 11 12 13 14 21 22 23 24
          """)
  void givesTheValuesThatTheFileMeans(String arguments, String firstValues) {
    archive.ingest("--overwrite --input " + arguments).expect(0);
    assertThat(numbers(String.join(" ", archive.signals().values())))
        .containsExactly(numbers(firstValues), within(1e-9));
  }

  @Test
  void aStoreIsReadAgainWhenAChunkIsReplacedEvenByAnOlderOne(@TempDir Path own) throws Exception {
    Archive nightly = new Archive(own);
    nightly.python(
        "import zarr; zarr.array(flat(1, 2, 3, 4), store='in/a.zarr', chunks=(1, 5, 6), compressor=None)");
    nightly.ingest("--incremental --input @in").expect(0);
    Path store = own.resolve("in/a.zarr");
    assertThat(nightly.ingest("--incremental --input @in").expect(0).err())
        .doesNotContain("changed");

    Files.copy(store.resolve("3.0.0"), store.resolve("0.0.0"), StandardCopyOption.REPLACE_EXISTING);
    Files.setLastModifiedTime(store.resolve("0.0.0"), FileTime.fromMillis(0));
    assertThat(nightly.ingest("--incremental --input @in").expect(0).err())
        .contains("a.zarr has changed");
    assertThat(nightly.signals()).containsEntry("a/0", "4 2 3 4");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          foreign       | 2 .dm4 files (Gatan DigitalMicrograph), 1 .xyz file, which Punctum does not read
          foreign/a.dm4 | a.dm4 uses the format Gatan DigitalMicrograph
          bare.zarr     | 0.0 is a chunk of a Zarr store
          nested.zarr   | 0/0 is a chunk of a Zarr store
          """)
  void whatCannotBeReadIsNamed(String input, String message, @TempDir Path result) {
    assertThat(
            Commands.run("reconstruct", "--input", folder.resolve(input), "--output", result)
                .expect(1)
                .err())
        .contains(message);
  }

  /** zarr-python leaves out the chunks that are zero. */
  @Test
  void anObjectsAbsentChunksAreItsFillValue(@TempDir Path own) {
    Archive simulated = new Archive(own);
    List<double[]> frames = new ArrayList<>();
    for (String object : List.of("object.npy", "object.zarr", "object.mat")) {
      Commands.run(
              "simulate",
              "--object",
              folder.resolve(object),
              "--overwrite",
              "--output",
              simulated.table())
          .expect(0);
      frames.add(simulated.values());
    }
    assertThat(frames)
        .allSatisfy(values -> assertThat(values).isNotEmpty().isEqualTo(frames.get(0)));
  }

  private static double[] numbers(String text) {
    return Arrays.stream(text.replace("nan", "NaN").split(" "))
        .mapToDouble(Double::parseDouble)
        .toArray();
  }
}
