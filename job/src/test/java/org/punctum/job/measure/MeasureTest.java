package org.punctum.job.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.punctum.job.cli.Commands.run;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Status;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Commands.Outcome;
import org.punctum.job.export.MadeResult;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.Python;
import org.punctum.testkit.SharedFiles;

/** NumPy makes the frames and judges the files. */
class MeasureTest {
  private static final String PRELUDE =
      """
      import csv, json, os, sys, numpy as np, tifffile
      os.chdir(sys.argv[1])
      def step(name, mean, fringes, degrees=(0, 90, 180, 270)):
          np.save(name, [a + np.real(b * np.exp(-1j * np.radians(d)))
                         for a, b in zip(mean, fringes) for d in degrees])
      def table(name='out/figures.csv'):
          return list(csv.DictReader(open(name, encoding='utf8')))
      def column(name):
          return np.array([float(row[name]) for row in table()])
      def close(found, truth, tolerance=1e-9):
          np.testing.assert_allclose(found, truth, rtol=0, atol=tolerance)
      y, x = np.mgrid[:40, :50]
      r2 = ((y - 20)**2 + (x - 24)**2) / 18**2
      """;

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"whole", "tiled"})
  void gratingsGiveTransmissionDarkFieldAndPhase(String plan) throws Exception {
    String truth =
        """
        light, fringes = 900 + 5 * x, (200 + y) * np.exp(1j * (0.9 * x + y * y / 50))
        through, dark, shift = 1 - y / 100, 1 - x / 80, np.sin(x / 5)
        """;
    python(
        truth
            + """
        steps = (0, 70, 150, 220, 300)
        step('empty', [light], [fringes], steps)
        step('sample', [light * through] * 2, [fringes * through * dark * np.exp(1j * n * shift) for n in (1, 2)], steps)
        """);
    for (String scan : List.of("empty", "sample")) {
      reconstruct(
          scan,
          "--phase-steps 0,70,150,220,300 --mean --export npy --tile-pixels 700 --plan " + plan);
    }
    measure("sample", "--no-unwrap --pixel-pitch 50um --reference " + folder.resolve("empty"))
        .expect(0);
    python(
        truth
            + """
        close(np.load('empty/export/empty_0.mean.npy'), light)
        close(np.load('out/sample_1.transmission.npy'), through)
        close(np.load('out/sample_1.darkfield.npy'), dark)
        close(np.load('out/sample_1.visibility.npy'), abs(fringes) / light * dark)
        close(np.load('out/sample_1.phase.npy'), 2 * shift)
        close(np.load('out/sample_0.field.npy'), through * dark * np.exp(1j * shift))
        close(column('darkfield'), dark.mean())
        with tifffile.TiffFile('out/sample_0.phase.tif') as tiff:
            close(tiff.asarray(), shift, 1e-6)
            assert (tiff.imagej_metadata['unit'], tiff.imagej_metadata['vunit']) == ('um', 'rad')
            close(np.divide(*tiff.pages[0].tags['XResolution'].value), 1 / 50)
        """);
    assertThat(
            run(
                    "reconstruct",
                    "--input",
                    folder.resolve("sample.npy"),
                    "--flat",
                    folder.resolve("empty.npy"),
                    "--output",
                    folder.resolve("flat"),
                    words("--optics reference --phase-steps 0,70,150,220,300"))
                .expect(1)
                .err())
        .contains("empty.npy", "punctum measure --reference");
  }

  @Test
  void flatsThatFlickerGetANoteAndNoisyOnesNone() throws Exception {
    python(
        """
        step('scan', [9 + 0 * x], [np.exp(1j * x)])
        np.save('flicker', [(50. + x) * flux for flux in (1, 1.2, 0.9, 1.1)])
        np.save('noisy', np.random.default_rng(0).poisson(20 + x, (4, 40, 50)))
        """);
    String options = "--phase-steps 0,90,180,270 --overwrite --flat ";
    assertThat(reconstruct("scan", options + folder.resolve("flicker.npy")).err())
        .contains("punctum measure");
    assertThat(reconstruct("scan", options + folder.resolve("noisy.npy")).err())
        .doesNotContain("punctum measure");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aSeriesGivesHeightsTermsAndTheirAverage(boolean onSpark) throws Exception {
    String truth =
        """
        noise = np.random.default_rng(1).normal(0, 2, (12, 40, 50))
        heights = noise + [(100 + n) * np.sqrt(3) * (2 * r2 - 1) for n in range(12)]
        inside = (r2 <= 1) & (r2 >= 5**2 / 18**2)
        heights[:, ~inside] = np.nan
        """;
    python(
        truth
            + "step('scan', [9 + 0 * x] * 12, np.exp(4j * np.pi / 600 * np.nan_to_num(heights)))");
    reconstruct("scan", "--phase-steps 0,90,180,270");
    List<Object> command =
        List.of(
            "measure",
            "--result",
            folder.resolve("scan"),
            "--output",
            folder.resolve("out"),
            words("--pupil 20,24,18,5 --zernike 4 --wavelength 0.6um --passes 2 --average"));
    (onSpark ? Commands.runOnSpark(command.toArray()) : run(command.toArray())).expect(0);
    python(
        truth
            + """
        assert [row['signal_id'] for row in table()] == [f'scan/{n}' for n in range(12)]
        close([np.load(f'out/scan_{n}.height.npy') for n in range(12)], heights)
        close(column('rms_nm'), np.nanstd(heights, (1, 2)))
        close(column('pv_nm'), np.ptp(heights[:, inside], axis=1))
        terms = np.array([1 + 0 * x, (x - 24) / 9, (y - 20) / 9, np.sqrt(3) * (2 * r2 - 1)])
        defocus = np.linalg.lstsq(terms[:, inside].T, heights[:, inside].T, rcond=None)[0][3]
        close(column('z4_defocus_nm'), defocus)
        heights -= np.nanmean(heights, (1, 2), keepdims=True)
        close(np.load('out/average/mean.height.npy'), heights.mean(0))
        close(np.load('out/average/scatter.height.npy'), heights.std(0, ddof=1))
        average = {row['figure']: row for row in table('out/average/figures.csv')}
        close(float(average['z4_defocus_nm']['standard_error']), defocus.std(ddof=1) / 12**0.5)
        close(float(average['rms_nm']['of_mean_map']), np.nanstd(heights.mean(0)))
        assert json.load(open('out/measurement.json'))['units']['height'] == 'nm'
        assert sorted(f for f in os.listdir('out') if f.endswith('png')) == [f'scan_{n}.maps.png' for n in range(8)]
        page = open('out/report.html', encoding='utf8').read()
        assert page.count('class="picture"') == 9 and 'z4_defocus_nm over the signals' in page
        """);
  }

  @Test
  @Tag("slow")
  void photonNoiseInUnevenLightIsCarriedThroughToTheFigures() throws Exception {
    python(
        """
        y, x = np.mgrid[:24, :24]
        frames = [(100 + 30 * x) * (1 + 0.7 * np.cos(x * y / 60 - n * np.pi / 2)) for n in range(4)]
        np.save('scan', np.random.default_rng(0).poisson(frames * 300))
        """);
    reconstruct("scan", "--phase-steps 0,90,180,270 --variance");
    measure("scan", "--pupil 11.5,11.5,11.5 --remove tilt --zernike 11 --format npy").expect(0);
    python(
        """
        ratios = [column(name).mean() / column(name.replace('_sigma', '')).std()
                  for name in table()[0] if 'sigma' in name]
        close(ratios, np.ones(12), 0.15)
        """);
  }

  @Test
  void aMaskFileIsThePupil() throws Exception {
    python(
        """
        step('scan', [9 + 0 * x], [np.exp(1j * x)])
        tifffile.imwrite('mask.tif', np.uint8(r2 <= 1) * 255)
        np.save('small', np.ones((5, 5)))
        """);
    reconstruct("scan", "--phase-steps 0,90,180,270");
    assertThat(measure("scan", "--pupil " + folder.resolve("small.npy")).expect(1).err())
        .contains("40x50", "--pupil is 5x5");
    assertThat(folder.resolve("out")).doesNotExist();
    measure("scan", "--wavelength 1um --remove piston --pupil " + folder.resolve("mask.tif"))
        .expect(0);
    python(
        """
        close(np.load('out/scan_0.path.npy'), np.where(r2 <= 1, (x - 24) * 500 / np.pi, np.nan), 1e-6)
        close(column('pupil_radius'), 18, 0.2)
        """);
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void referencesAreMatchedByIdsThatStayText(boolean onSpark) throws Exception {
    List<String> ids = List.of("007", "=1+1", "<b>a,\"b\"");
    made(
        "result",
        made -> {
          ids.forEach(id -> made.constant(id, 6));
          made.constant("alone", 1);
          made.constant("other shape", 1);
          made.rejected("bad", "no light");
        });
    made(
        "reference",
        made -> {
          ids.forEach(id -> made.constant(id, 1 + ids.indexOf(id)));
          made.verdict("other shape", Status.OK, null, 1e-4);
          made.pixels("other shape", Shape.line(3), MadeResult.bowl(Shape.line(3)));
        });
    Object[] command = {
      "measure",
      "--result",
      folder.resolve("result"),
      "--output",
      folder.resolve("out"),
      "--reference",
      folder.resolve("reference")
    };
    assertThat((onSpark ? Commands.runOnSpark(command) : run(command)).expect(3).err())
        .contains("alone: --reference has no signal", "bad: no light", "its --reference is 1x3");
    assertThat(
            DuckDb.query(
                "select signal_id from '%s' where status = 'ok'"
                    .formatted(folder.resolve("out/figures.parquet"))))
        .extracting(row -> row.get("signal_id"))
        .containsExactlyInAnyOrderElementsOf(ids);
    assertThat(folder.resolve("out/figures.csv")).content().contains("\n\"007\",", "\n\"'=1+1\",");
    assertThat(folder.resolve("out/report.html")).content().doesNotContain("<b>a");
    python("close([np.load(f'out/{name}.field.npy')[0] for name in ('007', '_1_1')], [6, 3])");
  }

  @Test
  void onlyOverwriteReplacesAMeasurementAndItLeavesNoStaleMap() throws Exception {
    made("result", made -> List.of("a", "b").forEach(id -> made.constant(id, 1)));
    measure("result", "--wavelength 1um --passes 2 --average").expect(0);
    Files.writeString(folder.resolve("out/a.notes"), "mine");
    assertThat(measure("result", "--remove tilt").expect(1).err()).contains("--overwrite");
    assertThat(folder.resolve("out/a.height.npy")).exists();
    measure(
            "result",
            "--overwrite --format npy --reference-signal b --reference " + folder.resolve("result"))
        .expect(0);
    assertThat(folder.resolve("out").toFile().list((in, name) -> name.matches("(a?\\.).*")))
        .containsExactlyInAnyOrder("a.notes", "a.field.npy", "a.phase.npy", "a.maps.png");
    assertThat(folder.resolve("out/average")).isEmptyDirectory();
  }

  @Test
  void whatCannotBeDoneIsRefusedBeforeTheWork() {
    made(
        "result",
        made -> {
          made.constant("a", 1);
          made.verdict("huge", Status.OK, null, 1e-4);
          made.pixels("huge", new Shape(20_000, 20_000), MadeResult.bowl(Shape.line(10)));
          made.verdict("longer", Status.OK, null, 1e-4);
          made.pixels("longer", Shape.line(3), MadeResult.bowl(Shape.line(3)));
        });
    assertThat(measure("result", "--remove tilt").expect(1).err())
        .contains("huge (20000x20000)", "PUNCTUM_MEMORY");
    assertThat(measure("result", "--average --signal a --signal longer").expect(2).err())
        .contains("one shape");
    assertThat(measure("result", "--average --signal a").expect(2).err()).contains("two signals");
    assertThat(measure("result", "--signal a --pupil 50,50,3").expect(1).err()).contains("--pupil");
    assertThat(folder.resolve("out")).doesNotExist();
  }

  @Test
  void reconstructRefusesToUnwrapMoreThanATasksShareButMeasureUsesAllTheMemory() throws Exception {
    python("step('scan', [np.full((500, 500), 9.)], [np.ones((500, 500))])");
    Path crowded =
        Files.writeString(folder.resolve("crowded.properties"), "spark.master = local[1000]");
    Outcome outcome =
        run(
            "reconstruct",
            "--input",
            folder.resolve("scan.npy"),
            "--output",
            folder.resolve("scan"),
            "--config",
            crowded,
            words("--optics reference --phase-steps 0,90,180,270 --export npy --unwrap"));
    assertThat(outcome.expect(1).err())
        .contains("(500x500)", "leave out --unwrap")
        .doesNotContain("is published");
    assertThat(folder.resolve("scan/signals")).doesNotExist();
    reconstruct("scan", "--phase-steps 0,90,180,270");
    measure("scan", "--config " + crowded).expect(0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          --passes 2 | --passes needs --wavelength
          --wavelength 633 | --wavelength takes a length with its unit
          --wavelength -1nm | --wavelength must be
          --wavelength 1um --passes 0 | --passes must be
          --refocus 1um --pixel-pitch 1um | --refocus needs --wavelength
          --refocus auto --wavelength 1um | --refocus needs --pixel-pitch
          --refocus 5 --wavelength 1um --pixel-pitch 1um | --refocus takes a length
          --refocus 1um --wavelength 633um --pixel-pitch 1um | Check their units
          --refocus 1um --refocus-range 5um | --refocus-range applies only
          --refocus auto --refocus-range 5um,-5um --wavelength 1um --pixel-pitch 1um | must rise
          --medium-index NaN | --medium-index must be
          --pupil 1,2 | --pupil takes
          --pupil 1,2,3,4 | --pupil takes
          --zernike 121 | --zernike must be
          --average --no-unwrap | Leave out --no-unwrap
          --reference-signal a | needs --reference
          --format cxi | not cxi
          """)
  void contradictoryOrMissingOptionsAreNamed(String options, String message) {
    assertThat(measure("result", options).expect(2).err()).contains(message);
  }

  @Test
  @Tag("slow")
  void theMeasuredCellComesBackIntoFocus() throws Exception {
    String truth =
        """
        cell = np.load(sys.argv[2])[0].astype(complex)
        away = np.array([4, -4, 8, -8, 0])
        """;
    Path fields = SharedFiles.path("measured/hl60-cell/fields.npy");
    python(
        truth
            + """
        k = 2 * np.pi * np.fft.fftfreq(560, 0.139)
        kz = np.sqrt((2 * np.pi * 1.335 / 0.647)**2 - k**2 - k[:, None]**2 + 0j)
        waves = np.fft.fft2(np.pad(cell, 210, 'edge')) * (kz.imag == 0)
        blurred = [np.fft.ifft2(waves * np.exp(1j * kz.real * d))[210:350, 210:350] for d in away]
        step('cell', [1 + abs(z)**2 for z in blurred], [2 * z for z in blurred])
        """,
        fields);
    reconstruct("cell", "--phase-steps 0,90,180,270");
    String optics =
        "--overwrite --wavelength 647nm --pixel-pitch 0.139um --medium-index 1.335 --refocus ";
    String cameBack = "assert np.mean(abs(np.load('out/cell_0.field.npy') - cell)**2) < 1e-3\n";
    measure("cell", optics + "-4um").expect(0);
    python(truth + cameBack, fields);
    measure("cell", optics + "auto").expect(0);
    python(truth + "close(column('refocus_um'), -away, 0.1)", fields);
  }

  @Test
  @Tag("slow")
  void theMeasuredMirrorsTwoCyclesAgree() throws Exception {
    run(
            "reconstruct",
            "--input",
            SharedFiles.path("measured/mirror-interferograms"),
            "--output",
            folder.resolve("mirror"),
            words(
                "--frames 0:12 --optics reference --phase-steps 0,-60,-120,-180,-240,-300 --self-calibrate --variance"))
        .expect(0);

    measure(
            "mirror",
            "--pupil auto --remove defocus --zernike 15 --wavelength 654nm --passes 2 --average")
        .expect(0);
    python(
        """
        assert [row['unwrapping_in_doubt'] for row in table()] == ['false'] * 2
        first, second = (np.load(f'out/Image{n}_0.height.npy') for n in (5, 11))
        assert np.nanstd(first - second) < 6 and np.nanstd(first) > 100
        figure = [name for name in table()[0] if name[0] == 'z' and 'sigma' not in name][4:]
        assert len(figure) == 11 and max(np.ptp(column(name)) for name in figure) < 1.5
        """);
  }

  private void made(String name, Consumer<MadeResult> content) {
    MadeResult.write(folder.resolve(name), Precision.DOUBLE, false, content);
  }

  private void python(String script, Object... more) throws Exception {

    Python.run(PRELUDE + script, Stream.concat(Stream.of(folder), Stream.of(more)).toArray());
  }

  private Outcome reconstruct(String scan, String options) {
    return run(
            "reconstruct",
            "--input",
            folder.resolve(scan + ".npy"),
            "--output",
            folder.resolve(scan),
            words("--optics reference " + options))
        .expect(0);
  }

  private Outcome measure(String result, String options) {
    return run(
        "measure",
        "--result",
        folder.resolve(result),
        "--output",
        folder.resolve("out"),
        words(options));
  }

  private static List<String> words(String options) {
    return List.of(options.split(" "));
  }
}
