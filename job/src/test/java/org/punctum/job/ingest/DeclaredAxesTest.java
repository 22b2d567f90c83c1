package org.punctum.job.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.testkit.DuckDb;

/** Stacks whose files say what their axes and frames are. */
class DeclaredAxesTest {
  private static final String WRITERS =
      """
      import itertools
      os.mkdir('in')
      def grid(*shape):
          return flat(*range(np.prod(shape))).reshape(*shape, 5, 6)
      def nexus(name, data, axes=None, **fields):
          with h5py.File(name, 'w') as f:
              group = f.create_group('entry/data')
              group.attrs.update(NX_class='NXdata', signal='data', **({'axes': axes} if axes else {}))
              group['data'] = data
              for path, values in fields.items():
                  f['entry/' + path.replace('__', '/')] = values
      def ome(images, uuid=''):
          return ('<OME xmlns="http://www.openmicroscopy.org/Schemas/OME/2016-06" UUID="%s">' % uuid + ''.join(
              '<Image ID="Image:%d"><Pixels DimensionOrder="XYCZT" SizeC="1" SizeZ="%d" SizeT="%d">%s</Pixels></Image>'
              % (n, z, t, ''.join(planes)) for n, (t, z, planes) in enumerate(images)) + '</OME>')
      def plane(t, z, page, file=None):
          where = '<UUID FileName="%s">%s</UUID>' % (file, file) if file else ''
          return '<TiffData FirstT="%d" FirstZ="%d" IFD="%d">%s</TiffData>' % (t, z, page, where)
      def pages(name, values, description=None, tags=None):
          with tifffile.TiffWriter(name) as out:
              for n, value in enumerate(values):
                  out.write(flat(value)[0], metadata=None, description=None if n else description,
                            extratags=[(51123, 's', 0, tags[n], True)] if tags else [])
      """;

  private Archive archive;

  @BeforeEach
  void makeFolder(@TempDir Path temporary) {
    archive = new Archive(temporary);
  }

  /** Returns the values of the masks of each signal, by the file that the signal is named after. */
  private Map<String, Set<String>> signalsByFile() {
    Map<String, Set<String>> found = new TreeMap<>();
    archive
        .signals()
        .forEach(
            (id, masks) ->
                found.computeIfAbsent(id.split("/", 2)[0], key -> new TreeSet<>()).add(masks));
    return found;
  }

  @Test
  void permutingTheDeclaredAxesNeverChangesTheSignals() throws Exception {
    archive.python(
        WRITERS
            + """
            random = np.random.default_rng(7)
            data = grid(8, 3, 2) + np.arange(30, dtype='u2').reshape(5, 6) * 100
            for n, order in enumerate(itertools.permutations(range(3))):
                letters, moved = ''.join('TZC'[i] for i in order) + 'YX', data.transpose(*order, 3, 4)
                tifffile.imwrite(f'in/ome{n}.tif', moved, ome=True, photometric='minisblack', metadata={'axes': letters})
                tifffile.imwrite(f'in/array{n}.tif', moved, photometric='minisblack', metadata={'axes': letters})
            tifffile.imwrite('in/imagej.tif', data, imagej=True, metadata={'axes': 'TZCYX'})
            for n, order in enumerate(o for o in itertools.permutations(range(5)) if o.index(3) < o.index(4)):
                nexus(f'in/nexus{n}.h5', data.transpose(order), [['time', 'z', 'channel', 'y', 'x'][i] for i in order])
            for n in range(5):
                cells = list(np.ndindex(8, 3, 2))
                cells = [cells[i] for i in random.permutation(48)]
                images = [(8, 3, [plane(t, z, page) for page, (t, z, p) in enumerate(cells) if p == image]) for image in (0, 1)]
                with tifffile.TiffWriter(f'in/positions{n}.tif') as out:
                    for page, cell in enumerate(cells):
                        out.write(data[cell], metadata=None, description=None if page else ome(images))
            """);
    assertThat(archive.ingest("--input @in").expect(0).err())
        .containsOnlyOnce("Grouped the frames");
    Set<String> expected = new TreeSet<>();
    for (int first : new int[] {0, 1, 2, 3, 4, 5, 24, 25, 26, 27, 28, 29}) {
      expected.add("%d %d %d %d".formatted(first, first + 6, first + 12, first + 18));
    }
    assertThat(signalsByFile().values()).hasSize(78).containsOnly(expected);
    assertThat(archive.signals()).hasSize(78 * 12);
    String misplaced = " where height <> 5 or intensity[8] <> intensity[1] + 700";
    assertThat(DuckDb.query("from " + archive.rows() + misplaced)).isEmpty();
  }

  @Test
  void oneAxisThatFitsIsTakenAndOtherwiseTheUserChooses() throws Exception {
    archive.python(
        WRITERS
            + """
            for name, shape in dict(both=(4, 4), neither=(2, 2), z=(2, 4), five=(5, 2)).items():
                tifffile.imwrite(name + '.tif', grid(*shape), imagej=True, metadata={'axes': 'TZYX'})
            tifffile.imwrite('slices.tif', grid(8), imagej=True, metadata={'axes': 'ZYX'})
            tifffile.imwrite('modulo.ome.tif', grid(4, 4), photometric='minisblack', metadata={'axes': 'TPYX'})
            nexus('thresholds.h5', grid(3, 4), ['image_id', 'channel', '.', '.'],
                  data__channel=[f'threshold_{n}' for n in range(4)])
            np.save('last.npy', grid(4, 4))
            np.save('first.npy', grid(4, 2))
            """);
    assertThat(archive.ingest("--input @both.tif").expect(1).err())
        .contains("t (4), z (4)", "--mask-axis");
    assertThat(archive.ingest("--input @neither.tif").expect(1).err())
        .contains("none of them fits");
    assertThat(archive.ingest("--input @thresholds.h5").expect(1).err()).contains("never span");
    assertThat(archive.ingest("--input @five.tif --frames 0:8").expect(1).err())
        .contains("do not lie along one");
    Map.of(
            "both.tif --mask-axis T", "1 5 9 13",
            "z.tif", "4 5 6 7",
            "slices.tif", "4 5 6 7",
            "modulo.ome.tif", "4 5 6 7",
            "last.npy", "4 5 6 7",
            "first.npy", "1 3 5 7",
            "first.npy --order mask-slowest", "1 3 5 7",
            "first.npy --mask-axis none", "4 5 6 7",
            "five.tif --mask-axis t --frames 1:", "3 5 7 9")
        .forEach(
            (input, second) -> {
              archive.ingest("--overwrite --input @" + input).expect(0);
              assertThat(archive.signals())
                  .as(input)
                  .containsEntry(input.split("\\.", 2)[0] + "/1", second);
            });
    assertThat(archive.previewAutoSteps("--input @five.tif")).contains("5 masks along the axis t");
    assertThat(archive.previewAutoSteps("--input @slices.tif")).contains("4 masks", "every four");
  }

  @Test
  void anImageMayLieInSeveralFilesThatArriveOnDifferentNights() throws Exception {
    archive.python(
        WRITERS
            + """
            names = [f'part{t}.ome.tif' for t in (3, 0, 1, 2)]
            planes = [plane(t, z, z, names[t]) for t in range(4) for z in range(2)]
            for t, name in enumerate(names):
                pages('late.tif' if t == 2 else 'in/' + name, [t, 10 + t], ome([(4, 2, planes)], name))
            names = [f'{letter}.ome.tif' for letter in 'dacb']
            open('in/set.companion.ome', 'w').write(ome([(4, 1, [plane(t, 0, 0, n) for t, n in enumerate(names)])]))
            for t, name in enumerate(names):
                pages('in/' + name, [20 + t], '<OME UUID="%s"><BinaryOnly MetadataFile="set.companion.ome"/></OME>' % name)
            cells = [(t, p) for t in range(4) for p in range(2)]
            pages('in/stopped_MMStack.ome.tif', [30 + 10 * p + t for t, p in cells],
                  tags=['{"FrameIndex": %d, "PositionIndex": %d}' % cell for cell in cells])
            """);
    assertThat(archive.ingest("--input @in").expect(0).err()).contains("missing from 2 signals");
    archive = new Archive(archive.folder().resolve("in"));
    assertThat(archive.ingest("--input @ --incremental").expect(0).err()).contains("must wait");
    Files.move(
        archive.folder().resolveSibling("late.tif"), archive.folder().resolve("renamed.tif"));
    archive.ingest("--input @ --incremental").expect(0);
    assertThat(archive.signals())
        .isEqualTo(
            Map.of(
                "part3/0", "0 1 2 3",
                "part3/1", "10 11 12 13",
                "d/0", "20 21 22 23",
                "stopped_MMStack/0", "30 31 32 33",
                "stopped_MMStack/1", "40 41 42 43"));
  }

  @Test
  void aDroppedFrameCostsOnlyItsOwnSignal() throws Exception {
    archive.python(
        WRITERS
            + """
            def counted(name, ids):
                nexus(name, flat(*ids), instrument__NDAttributes__NDArrayUniqueId=ids)
            counted('in/one.h5', [11, 12, 13, 14, 16, 17, 18, 19, 20, 21, 22])
            counted('in/burst.h5', [1, 2, 3, 4, 11, 12, 13, 14, 15, 16])
            counted('in/threads.h5', [1, 2, 4, 3])
            counted('in/again.h5', [1, 2, 3, 4, 1, 2, 3, 4])
            counted('in/halved.h5', [2, 4, 6, 10, 12, 14, 16])
            ids = [1, 3, 4, 5, 6, 7, 8]
            nexus('in/channels.h5', np.stack([flat(*ids), flat(*ids) + 50], 1), ['image_id', 'channel', '.', '.'], data__image_id=ids)
            counted('m1.h5', [1, 2, 3])
            counted('m3.h5', [21, 22, 24, 25])
            counted('unknown.h5', [12, 13, 14, 15, 17, 18])
            """);
    assertThat(archive.ingest("--input @in").expect(0).err())
        .contains("NDArrayUniqueId jumps from 14 to 16");
    assertThat(signalsByFile())
        .isEqualTo(
            Map.of(
                "one", Set.of("11 12 13 14", "16 17 18", "19 20 21 22"),
                "burst", Set.of("1 2 3 4", "11 12", "13 14 15 16"),
                "threads", Set.of("1 2 3 4"),
                "again", Set.of("1 2 3 4"),
                "halved", Set.of("2 4 6", "10 12 14 16"),
                "channels", Set.of("1 3 4", "5 6 7 8", "51 53 54", "55 56 57 58")));
    assertThat(archive.signals()).containsEntry("burst/3", "13 14 15 16");
    assertThat(archive.ingest("--input @unknown.h5 --overwrite").expect(1).err())
        .contains("cannot be divided");
    archive.ingest("--input @m1.h5 @m3.h5 --masks 2 --pattern m{mask} --overwrite").expect(0);
    assertThat(archive.signals().values()).containsExactly("1 21", "2 22", "3", "24", "25");
  }

  @Test
  void nexusFieldsCorrectTheFrames() throws Exception {
    archive.python(
        WRITERS
            + """
            gain = np.ones((5, 6), 'u2'); gain[0, :2] = 2, 0
            keyed = flat(0, 0, 1, 2, 9, 3, 4, 50) * gain + flat(9, 11, *[10] * 6)
            nexus('in/keyed.h5', keyed, data__image_key=[2, 2, 0, 0, 3, 0, 0, 1])
            nexus('in/frames.h5', flat(1, 2, 3, 4), data__data_offset=1.0, data__data_scaling_factor=[[1], [2], [3], [4]])
            nexus('in/pixels.h5', flat(1, 2, 3, 4), data__data_offset=gain, data__scaling_factor=0.5)
            bad = np.zeros((5, 6), 'u4'); bad[0, 0] = 1
            nexus('in/channels.h5', grid(4, 2), ['image_id', 'channel', '.', '.'], data__channel=['threshold_2', 'threshold_1'],
                  instrument__detector__threshold_1_channel__pixel_mask=bad,
                  instrument__detector__threshold_2_channel__pixel_mask=bad[::-1])
            np.save('dark.npy', flat(8))
            """);
    archive.ingest("--input @in").expect(0);
    assertThat(archive.signals())
        .isEqualTo(
            Map.of(
                "keyed/0", "1 2 3 4",
                "frames/0", "2 6 12 20",
                "pixels/0", "1.5 2 2.5 3",
                "channels/0", "0 2 4 6",
                "channels/1", "nan nan nan nan"));
    archive.ingest("--input @in/keyed.h5 --dark @dark.npy --flat none --overwrite").expect(0);
    assertThat(archive.signals()).isEqualTo(Map.of("keyed/0", "4 6 8 10"));
  }

  @Test
  void markersAndPalettesAreKnownInEveryType() throws Exception {
    archive.python(
        WRITERS
            + """
            def save(name, values, dtype, **options):
                frames = np.full((4, 16, 16), 7, dtype)
                frames[:, :, 0] = np.array(values).astype(dtype)[:, None]
                if name == 'clipped': frames[:, 5] = 7
                if name == 'subtracted': frames[:, 5, 5] = -3
                tifffile.imwrite(f'in/{name}.tif', frames, **{'photometric': 'minisblack', **options})
            for dtype in 'u1 i1 u2 i2 u4 i4 u8 i8'.split():
                save(dtype, [-1, -2, 1, 2], dtype)
            save('clipped', [255, 254, 1, 2], 'u1')
            save('subtracted', [-1, -2, 1, 2], 'i2')
            save('inverted', [255, 254, 1, 2], 'u1', photometric='miniswhite')
            ramp = np.arange(256, dtype='u2')
            save('false', [0, 1, 2, 3], 'u1', photometric='palette', colormap=np.stack([ramp, ramp[::-1], ramp]) * 257)
            with tifffile.TiffWriter('in/grey.tif') as out:
                for page in range(4):
                    out.write(np.ones((5, 6), 'u1'), photometric='palette', colormap=np.stack([np.roll(ramp, -page) * 257] * 3), metadata=None)
            """);
    assertThat(archive.ingest("--input @in").expect(0).err())
        .contains("false.tif has a colour map", "white is zero");
    Map<String, String> expected =
        new TreeMap<>(
            Map.of(
                "clipped/0", "255 254 1 2",
                "subtracted/0", "-1 -2 1 2",
                "inverted/0", "0 1 254 253",
                "false/0", "0 1 2 3",
                "grey/0", "1 2 3 4"));
    Stream.of("u1 i1 u2 i2 u4 i4 u8 i8".split(" "))
        .forEach(type -> expected.put(type + "/0", "nan nan 1 2"));
    assertThat(archive.signals()).isEqualTo(expected);
  }
}
