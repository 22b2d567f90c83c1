package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.DuckDb;

/** Each expectation is the formula, worked out in NumPy. */
class CorrectionTest {
  private Archive archive;

  @BeforeEach
  void makeFolder(@TempDir Path folder) {
    archive = new Archive(folder);
  }

  private void assertTableIs(String name, double tolerance) throws IOException {
    double[] expected = archive.doubles(name);
    double[] values = archive.values();
    assertThat(values).hasSameSizeAs(expected);
    assertThat(
            IntStream.range(0, values.length)
                .filter(i -> differ(values[i], expected[i], tolerance))
                .limit(5))
        .isEmpty();
  }

  private static boolean differ(double value, double expected, double tolerance) {
    return Double.isNaN(expected)
        ? !Double.isNaN(value)
        : !(Math.abs(value - expected) <= tolerance * Math.abs(expected));
  }

  @Test
  void everyCorrectionAtOnce() throws Exception {
    archive.python(
        """
        r = np.random.default_rng(1)
        raw = r.integers(0, 3000, (8, 30, 40)).astype('u2')
        raw[1, 5, 5], raw[2, 6, 6], raw[3, 7, 7] = 65535, 4001, 4000
        own = np.zeros((30, 40), 'u4'); own[8, 8], own[9, 9] = 1 << 4, 1 << 31
        given = np.zeros((30, 40), bool); given[10, 10] = True
        dark, white = r.integers(90, 110, (2, 30, 40)).astype('u2'), r.uniform(900, 1100, (2, 30, 40))
        white[:, 11, 11] = 0
        monitor = np.array([1, 2, 3, 4, 5, 0, 7, 8.])
        with h5py.File('scan.h5', 'w') as f:
            f.create_dataset('entry/data/data', data=raw, chunks=(3, 8, 16), compression='gzip')
            d = f.create_group('entry/instrument/detector')
            d['pixel_mask'], d['saturation_value'], d['count_time'] = own, 4000, 0.5
            f['entry/i0'], f['entry/data_white'] = monitor, white
        tifffile.imwrite('dark.tif', dark); np.save('bad.npy', given)
        gain = white.mean(0) - dark.mean(0); gain /= gain.mean()
        x = (raw - dark.mean(0)) / gain / np.where(monitor > 0, 0.5 * monitor, np.nan)[:, None, None]
        x[raw > 4000] = x[:, 8, 8] = x[:, 10, 10] = x[:, 11, 11] = np.nan
        assert (x < 0).any()
        x[:, 2:25, 3:].astype('>f8').tofile('expected')
        """);
    archive
        .ingest(
            "--input @scan.h5 --dark @dark.tif --flat @scan.h5 --pixel-mask @bad.npy --exposure auto --monitor /entry/i0 --roi 2:25,3:")
        .expect(0);
    // The mean of two darks is exact in floats, which leaves four roundings of 2^-24 each.
    assertTableIs("expected", 0x1p-22);
  }

  @Test
  void gapMarkersAreLostUnlessTheUserSaysOtherwise() throws Exception {
    archive.python(
        """
        tifffile.imwrite('pilatus.tif', flat(-1, -2, -3, 101, dtype='i4'), photometric='minisblack',
                         description='# Count_cutoff 100 counts')
        np.save('eiger.npy', flat(2**32 - 1, 65535, 0, 1, dtype='u4'))
        np.save('camera.npy', flat(-1, -2, 32767, 1, dtype='i2'))
        """);
    archive.ingest("--input @*.*").expect(0);
    assertThat(archive.signals())
        .isEqualTo(
            Map.of(
                "pilatus/0",
                "nan nan -3 nan",
                "eiger/0",
                "nan 65535 0 1",
                "camera/0",
                "nan nan nan 1"));
    archive
        .ingest(
            "--input @pilatus.tif --gap-values -3 --saturation 101 --exposure 1,2,1,1 --overwrite")
        .expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("pilatus/0", "-1 -1 nan 101"));
  }

  @Test
  void aLargeStackIsSplitAcrossTasksAndBands() throws Exception {
    archive.python(
        """
        raw = np.random.default_rng(2).integers(0, 255, (4, 1100, 1000), 'u1')
        with h5py.File('big.h5', 'w') as f: f.create_dataset('x', data=raw, chunks=(2, 300, 300))
        weights = np.arange(1100 * 1000) % 1009
        (raw.reshape(4, -1) @ weights).astype('>f8').tofile('expected')
        """);
    Commands.runOnSpark(
            "ingest",
            "--input",
            archive.folder().resolve("big.h5"),
            "--masks",
            2,
            "--output",
            archive.table())
        .expect(0);
    String rows = archive.rows().replace(")", ", filename = true)");
    assertThat(DuckDb.number("select count(distinct filename) from " + rows)).isEqualTo(2);
    double[] sums =
        DuckDb.query(
                "select sum(v::double * ((o + i - 1) % 1009)) as s from (select signal_id, mask, \"offset\" as o,"
                    + " unnest(intensity) as v, generate_subscripts(intensity, 1) as i from "
                    + rows
                    + ") group by signal_id, mask order by signal_id, mask")
            .stream()
            .mapToDouble(row -> (Double) row.get("s"))
            .toArray();
    assertThat(sums).isEqualTo(archive.doubles("expected"));
  }

  @Test
  void manyShortCountsAreScreenedLikeAFew() throws Exception {
    archive.python(
        """
        raw = np.random.default_rng(4).integers(-2**15, 2**15, (1, 400, 400)).astype('>i2')
        raw[0, -1, -3:] = 7, 30000, 30001
        np.save('raw.npy', raw)
        np.where((raw == 7) | (raw > 30000), np.nan, raw).astype('>f8').tofile('expected')
        """);
    archive.ingest("--input @raw.npy --masks 1 --gap-values 7 --saturation 30000").expect(0);
    assertTableIs("expected", 0);
  }

  @Test
  void axesFollowTheFormatOrTheLayout() throws Exception {
    archive.python(
        """
        from PIL import Image
        x = np.random.default_rng(3).uniform(0, 1, (4, 5, 6))
        with h5py.File('x.mat', 'w', userblock_size=512) as f:
            f['x'] = x.transpose(0, 2, 1); f['x'].attrs['MATLAB_class'] = np.bytes_('double')
        np.save('last.npy', x.transpose(1, 2, 0)); np.save('lines.npy', x.reshape(4, 30))
        x.astype('>f8').tofile('expected')
        rgb = (255 * x[:3]).astype('u1').transpose(1, 2, 0); Image.fromarray(rgb).save('rgb.png')
        (rgb @ [0.299, 0.587, 0.114]).astype('>f8').tofile('grey')
        """);
    for (String input :
        List.of("@x.mat", "@last.npy --layout frames-last", "@lines.npy --layout lines")) {
      archive.ingest("--overwrite --input " + input).expect(0);
      assertTableIs("expected", 0);
    }
    archive.ingest("--overwrite --masks 1 --input @rgb.png").expect(0);
    assertTableIs("grey", 1e-7);
  }

  @Test
  void aMasterStandsForItsDataFiles() throws Exception {
    archive.python(
        """
        with h5py.File('s_master.h5', 'w') as f:
            for n, part in enumerate([flat(1, 2, 3, 4, 5), flat(6, 7, 65535)], 1):
                with h5py.File(f's_data_{n:06}.h5', 'w') as d: d['entry/data/data'] = part
                f[f'entry/data/data_{n:06}'] = h5py.ExternalLink(f's_data_{n:06}.h5', '/entry/data/data')
        """);
    archive.ingest("--input @ --incremental").expect(0);
    assertThat(archive.signals())
        .isEqualTo(Map.of("s_master/0", "1 2 3 4", "s_master/1", "5 6 7 nan"));
    assertThat(archive.ingest("--input @ --incremental").expect(0).out()).contains("Nothing new");
    Files.delete(archive.folder().resolve("s_data_000002.h5"));
    assertThat(archive.ingest("--input @ --overwrite").expect(1).err())
        .contains("s_master.h5", "s_data_000002.h5", "missing");
  }
}
