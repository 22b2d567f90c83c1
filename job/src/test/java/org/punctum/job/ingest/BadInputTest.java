package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BadInputTest {
  private static Archive archive;

  @BeforeAll
  static void writeFiles(@TempDir Path folder) throws Exception {
    archive = new Archive(folder);
    archive.python(
        """
        from PIL import Image
        noise = np.random.default_rng(0).integers(0, 256, (4, 64, 64), 'u1')
        np.save('good.npy', flat(1, 2, 3, 4)); np.save('five.npy', flat(1, 2, 3, 4, 5)); np.save('small.npy', np.ones((4, 6)))
        np.save('complex.npy', flat(1, 2, 3, 4, dtype='c8')); np.save('text.npy', np.array(['a']))
        np.save('cut.npy', noise); tifffile.imwrite('cut.tif', noise, compression='zlib')
        for name in 'cut.png', 'cut.jpg': Image.fromarray(noise[0]).save(name)
        with h5py.File('cut.h5', 'w') as f: f['x'] = noise
        for kind in 'npy tif png jpg h5'.split(): os.truncate('cut.' + kind, os.path.getsize('cut.' + kind) * 3 // 4)
        with open('absurd.npy', 'wb') as f:
            np.lib.format.write_array_header_1_0(f, dict(descr='<f4', fortran_order=False, shape=(4, 10**6, 10**6)))
        with h5py.File('absurd.h5', 'w') as f: f.create_dataset('x', (4, 10**6, 10**6), 'f4', chunks=(1, 64, 64))
        with h5py.File('filter.h5', 'w') as f:
            d = f.create_dataset('x', (4, 8, 8), 'u1', chunks=(4, 8, 8), compression=32999, allow_unknown_filter=True)
            d.id.write_direct_chunk((0, 0, 0), bytes(256))
        with h5py.File('checksum.h5', 'w') as f:
            at = f.create_dataset('x', data=noise, chunks=noise.shape, fletcher32=True).id.get_chunk_info(0).byte_offset
        with open('checksum.h5', 'r+b') as f: f.seek(at + 9); f.write(b'flip')
        with h5py.File('gzip.h5', 'w') as f:
            at = f.create_dataset('x', data=noise, chunks=noise.shape, compression=1).id.get_chunk_info(0).byte_offset
        with open('gzip.h5', 'r+b') as f: f.seek(at + 99); f.write(b'flip')
        with h5py.File('two.h5', 'w') as f: f['a'], f['b'], f['i0'] = noise, noise, [1, 2, 3]
        with h5py.File('link.h5', 'w') as f:
            f['entry/data/data'], f['entry/sample/photo'] = h5py.ExternalLink('gone.h5', 'data'), noise
        for name, source in {'virtual.h5': 'gone.h5', 'loop.h5': '.'}.items():
            layout = h5py.VirtualLayout(noise.shape, 'u1'); layout[...] = h5py.VirtualSource(source, 'x', noise.shape)
            with h5py.File(name, 'w') as f: f.create_virtual_dataset('x', layout)
        open('empty.tif', 'w').close(); open('words.h5', 'w').write('not HDF5'); os.mkdir('nothing')
        open('comma.csv', 'w').write('file,signal,mask,exposure\\ngood.npy,a,1,1,5')
        open('thousands.csv', 'w').write('file;signal;mask;monitor\\ngood.npy;a;1;12,345')
        open('columns.csv', 'w').write('file,mask\\ngood.npy,1')
        """);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          @five.npy                          | 1 | five.npy has 5 frames;4 masks
          @good.npy --dark @small.npy        | 1 | dark;small.npy is 4x6;good.npy are 5x6
          @good.npy --pixel-mask @small.npy  | 1 | --pixel-mask;4x6;5x6
          @good.npy --flat @five.npy --dark @five.npy | 1 | five.npy is no brighter
          @good.npy --roi 0:6,0:6            | 1 | --roi;good.npy;5x6
          @good.npy --frames 9:              | 1 | selects nothing;4 frames
          @good.npy --exposure auto          | 1 | good.npy records no exposure
          @good.npy --pattern x{mask}        | 1 | fits none;good.npy
          @good.npy --manifest @columns.csv  | 1 | columns.csv, line 1;no column signal
          @ --manifest @comma.csv            | 1 | comma.csv, line 2;more cells
          @ --manifest @thousands.csv        | 1 | thousands.csv, line 2;12,345
          @complex.npy                       | 1 | complex.npy holds complex
          @text.npy                          | 1 | text.npy uses objects, text
          @cut.npy                           | 1 | cut.npy is truncated
          @cut.tif                           | 1 | cut.tif is truncated
          @cut.png --masks 1                 | 1 | cut.png is truncated
          @cut.jpg --masks 1                 | 1 | cut.jpg is truncated
          @cut.h5                            | 1 | cut.h5 is truncated
          @empty.tif                         | 1 | empty.tif is truncated
          @words.h5                          | 1 | words.h5 is not a detector file
          @absurd.npy                        | 1 | absurd.npy claims an array of 4x1000000x1000000
          @absurd.h5                         | 1 | absurd.h5 claims an array of 4x1000000x1000000
          @filter.h5                         | 1 | filter.h5 uses the HDF5 filter 32999
          @checksum.h5                       | 1 | checksum.h5 is damaged;Fletcher
          @gzip.h5                           | 1 | gzip.h5 is damaged;incorrect data check
          @two.h5                            | 1 | two.h5 holds several;--dataset;/a;/b
          @two.h5 --dataset c                | 1 | two.h5 has no dataset /c;/a
          @two.h5 --dataset a --monitor i0   | 1 | 4 frames;i0;3 values
          @link.h5                           | 1 | link.h5 links to gone.h5, which is missing
          @virtual.h5                        | 1 | virtual.h5 links to gone.h5, which is missing
          @loop.h5                           | 1 | loop.h5 is damaged;its own source
          @nothing                           | 1 | nothing holds no detector files
          @absent.h5                         | 1 | absent.h5 does not exist
          @good.npy --roi 1,2,3,4            | 2 | TOP:BOTTOM,LEFT:RIGHT
          @good.npy --exposure 1,2           | 2 | 2 values;4 masks
          @good.npy --pattern x              | 2 | lacks {mask}
          @good.npy --order sideways         | 2 | mask-fastest, mask-slowest
          """)
  void getsOneMessageAndPublishesNothing(String input, int exitCode, String phrases) {
    assertThat(archive.ingest("--input " + input).expect(exitCode).err())
        .contains(phrases.split(";"));
    assertThat(archive.table()).doesNotExist();
  }
}
