package org.punctum.job.simulate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.simulate.Speckle;
import org.punctum.datasets.export.NpyWriter;
import org.punctum.datasets.export.Plane;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Commands.Outcome;
import org.punctum.job.engine.Engine;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.SharedFiles;

class SimulateTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "psi-direct-anchor, --optics direct --anchor 7",
    "psi-fourier, --optics fourier",
    "psi-fourier-centered, --centered --anchor 53",
    "phi-direct, --ensemble phi --optics direct",
    "phi-fourier-image, --ensemble phi"
  })
  void recordsTheFramesThatNumPyComputed(String name, String flags) throws IOException {
    Path reference = SharedFiles.path("cases/" + name);
    String truth = DuckDb.table(reference.resolve("truth.parquet")) + " where signal_id = 's0'";
    String frames = DuckDb.table(reference.resolve("input")) + " where signal_id = 's0'";
    Map<String, Object> row = DuckDb.query("from " + truth).get(0);
    ComplexSamples object = ComplexSamples.of(doubles(row.get("re")), doubles(row.get("im")));
    Shape shape = new Shape(integer(row.get("height")), integer(row.get("width")));
    double gain = 1;
    if (name.startsWith("psi-fourier")) {
      // The four masks sum to 2·(|p|² + |z|²), and Parseval gives the mean of |z|².
      int anchor = name.endsWith("centered") ? 53 : 0;
      double beam =
          DuckDb.number("select 2 * avg(list_avg(intensity)) from " + frames)
              - DuckDb.number("select list_sum([x * x for x in re || im]) from " + truth);
      gain = Math.sqrt(beam) / Math.hypot(object.re().get(anchor), object.im().get(anchor));
    }

    simulate(flags + " --precision double --anchor-gain " + gain, "--object", npy(shape, object))
        .expect(0);

    assertThat(
            DuckDb.number(
                """
                select max(abs(a - b)) / max(b) from (
                  select unnest(ours.intensity) a, unnest(theirs.intensity) b
                  from %s ours join (from %s) theirs using (mask))
                having count(a) = count(b) and count(a) > 200
                """
                    .formatted(DuckDb.table(folder.resolve("frames")), frames)))
        .isLessThan(1e-13);
  }

  @ParameterizedTest
  @CsvSource({
    "PSI, FOURIER, 53, true, false",
    "PHI, FOURIER, 0, true, true",
    "PSI, DIRECT, 511, false, true",
    "PHI, DIRECT, 0, false, false"
  })
  void tilesGiveTheSameTablesAsWholeSignals(
      Ensemble ensemble, Optics optics, long anchor, boolean centered, boolean fromFile)
      throws IOException {
    Engine engine = Commands.engine();
    Shape shape = new Shape(27, 25);
    ObjectFile objects = null;
    if (fromFile) {
      Path file = npy(shape, new Speckle(9, 0, 0).segment(0, 27 * 25, Precision.DOUBLE));
      objects = ObjectFile.describe(engine.hadoop(), hadoop(file), null);
    }
    Setup setup = new Setup(ensemble, optics, anchor, centered, MaskSet.paper(), null);
    Simulator simulator = new Simulator(setup, null, new Noise.Gaussian(20), 4);
    SignalSeries series = new SignalSeries(simulator, shape, Precision.DOUBLE, 5, 2, objects, null);
    for (int tile : new int[] {512, 1 << 20}) {
      Path frames = folder.resolve("frames" + tile);
      Path truth = folder.resolve("truth" + tile);
      SimulateJob.run(engine, series, hadoop(frames), hadoop(truth), WriteMode.CREATE, tile);
    }

    long blocks = optics == Optics.DIRECT ? 674 : 675;
    assertSame("frames512", "frames1048576", "mask", "intensity", 2 * 4 * blocks, 1e-13);
    assertSame("truth512", "truth1048576", "0", "re", 2 * 675, 0);
  }

  /** The first two figures come from an implementation in NumPy. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "--optics direct | --signals 64 --shape 512 --snr 30 | -29.59",
        "--optics fourier | --shape 256x256 --photons 10000 | -39.77",
        // z·conj(r) has the variance 4·10000/16 and the energy 5000².
        "--optics reference --phase-steps 0,90,180,270 | --shape 256x256 --photons 10000 | -40.00"
      })
  void reconstructionFindsTheKnownError(String setup, String options, double decibels) {
    Path truth = folder.resolve("truth");
    Path result = folder.resolve("result");
    simulate(setup + " " + options, "--truth", truth).expect(0);
    List<String> flags = List.of(setup.split(" ", -1));
    Commands.run("reconstruct", "--input", folder.resolve("frames"), "--output", result, flags)
        .expect(0);

    String report = Commands.run("compare", "--result", result, "--truth", truth).expect(0).out();
    String overall = report.replaceFirst("(?s).*Overall NMSE: \\S+ \\((\\S+) dB.*", "$1");
    assertThat(Double.parseDouble(overall)).isCloseTo(decibels, within(0.15));
  }

  @Test
  void aSignalDependsOnlyOnTheSeedAndItsId() {
    String options = "--shape 9x8 --photons 50 --seed 3 --overwrite --signals ";
    String digest = "select sum(hash(intensity, mask) % 9973) from %s where signal_id = 4";
    digest = digest.replace("%s", DuckDb.table(folder.resolve("frames")));

    assertThat(simulate(options + "7").expect(0).out()).contains("7 signals of 9x8");
    double amongSeven = DuckDb.number(digest);
    simulate(options + "1 --first-id 4").expect(0);
    double alone = DuckDb.number(digest);
    simulate(options.replace("seed 3", "seed 4") + "7").expect(0);

    assertThat(alone).isEqualTo(amongSeven).isNotEqualTo(DuckDb.number(digest));
  }

  @Test
  void anImageIsAnAmplitudeAndADarkAnchorIsRefused() throws IOException {
    BufferedImage image = new BufferedImage(3, 2, BufferedImage.TYPE_BYTE_GRAY);
    image.getRaster().setPixels(0, 0, 3, 2, new int[] {0, 10, 20, 30, 250, 50});
    Path png = folder.resolve("an object [1].png");
    ImageIO.write(image, "png", png.toFile());
    Path truth = folder.resolve("truth");

    assertThat(simulate("--signals 2", "--object", png, "--truth", truth).expect(1).err())
        .contains("an object [1].png", "--anchor 4");
    assertThat(folder.resolve("frames")).doesNotExist();
    assertThat(truth).doesNotExist();

    simulate("--anchor 4", "--object", png, "--truth", truth).expect(0);
    assertThat(DuckDb.query("select height, re, list_max(im) im from " + DuckDb.table(truth)))
        .containsExactly(
            Map.of("height", 2L, "re", List.of(0f, 10f, 20f, 30f, 250f, 50f), "im", 0f));
  }

  @ParameterizedTest
  @CsvSource({
    "--signals 2, --shape",
    "--shape 4by4, is not a shape",
    "--shape 0x4, impossible",
    "--shape 99999999x99999999, 2^40",
    "--shape 4 --signals 0, --signals",
    "--shape 4x6 --ensemble phi, coprime",
    "--shape 4 --anchor 4, lies outside",
    "--shape 4 --snr 3 --photons 3, mutually exclusive",
    "--shape 4 --photons -1, --photons",
    "--shape 4 --anchor-gain loud, --anchor-gain",
    "--shape 4 --optics direct --anchor-gain 2, --anchor-gain",
    "--shape 4 --optics reference --phase-steps auto, --phase-steps"
  })
  void refusesWrongUsage(String options, String message) {
    assertThat(simulate(options).expect(2).err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }

  @Test
  void refusesOutputsThatCannotWork() {
    assertThat(simulate("--shape 4", "--truth", folder.resolve("frames/truth")).expect(2).err())
        .contains("two folders");
    assertThat(
            simulate(
                    "--shape 1000000x1000000 --precision double --optics reference",
                    "--phase-steps",
                    "0,120,240,".repeat(80) + "0")
                .expect(1)
                .err())
        .contains("GB are free");
    simulate("--shape 4").expect(0);
    assertThat(simulate("--shape 4").expect(1).err()).contains("--overwrite");
  }

  private Outcome simulate(String options, Object... more) {
    return Commands.run(
        "simulate",
        "--output",
        folder.resolve("frames"),
        List.of(options.split(" ", -1)),
        List.of(more));
  }

  private void assertSame(
      String table, String other, String key, String list, long values, double tolerance) {
    String unnested =
        "(select signal_id, "
            + key
            + " k, \"offset\" + generate_subscripts("
            + list
            + ", 1) place,"
            + (" unnest(" + list + ") v from %s)");
    Map<String, Object> row =
        DuckDb.query(
                "select count(*) n, max(abs(a.v - b.v)) / max(b.v) worst from "
                    + unnested.formatted(DuckDb.table(folder.resolve(table)))
                    + " a join "
                    + unnested.formatted(DuckDb.table(folder.resolve(other)))
                    + " b using (signal_id, k, place)")
            .get(0);
    assertThat(row.get("n")).isEqualTo(values);
    assertThat((Double) row.get("worst")).isLessThanOrEqualTo(tolerance);
  }

  private Path npy(Shape shape, ComplexSamples values) throws IOException {
    Path file = folder.resolve("object.npy");
    try (OutputStream out = Files.newOutputStream(file)) {
      NpyWriter.write(Plane.of(shape, values), out);
    }
    return file;
  }

  private static org.apache.hadoop.fs.Path hadoop(Path path) {
    return new org.apache.hadoop.fs.Path(path.toUri());
  }

  private static double[] doubles(Object list) {
    return ((List<?>) list).stream().mapToDouble(n -> ((Number) n).doubleValue()).toArray();
  }

  private static long integer(Object number) {
    return ((Number) number).longValue();
  }
}
