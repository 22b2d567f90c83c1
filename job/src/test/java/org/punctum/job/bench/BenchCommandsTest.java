package org.punctum.job.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.punctum.job.cli.Commands.run;

import java.awt.image.Raster;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Results;
import org.punctum.testkit.Python;
import org.punctum.testkit.SharedFiles;

class BenchCommandsTest {
  /** An aperture of 32x40 at an oversampling of 2.5. */
  private static final String BENCH =
      """
      optics = bench
      centered = true
      phase-steps = 0,90,180,270
      aperture = 32x40
      anchor-disc = 8,9,6
      wavelength = 640nm
      focal-length = 50mm
      pixel-pitch = 5um
      modulator-pitch = 64um
      """;

  private static final String SCORE =
      """
      import glob, sys, numpy as np
      truth, found = np.load(sys.argv[1]), np.load(glob.glob(sys.argv[2] + "/export/*.npy")[0])
      found, truth = found[np.isfinite(truth)], truth[np.isfinite(truth)]
      fit = found * np.vdot(found, truth) / np.vdot(found, found)
      print(10 * np.log10(np.sum(abs(fit - truth) ** 2) / np.sum(abs(truth) ** 2)))
      """;

  /** Writes frames and their truth, and prints the error of the NumPy model. */
  private static final String MODEL =
      """
      import sys, numpy as np
      sys.dont_write_bytecode = True
      sys.path.insert(0, sys.argv[1])
      import bench, recover
      n, row, column, radius, oversampling = map(float, sys.argv[3:])
      at = (row - n / 2, column - n / 2)
      record = bench.simulate(int(n), anchor_radius=radius, anchor_at=at, oversampling=oversampling)
      places, m = np.arange(n) + 0.5 - n / 2, len(record.truth)
      waves = np.exp(2j * np.pi * np.outer(places, np.arange(m) - m // 2) / record.design.period)
      scored = np.hypot(places[:, None] - at[0], places - at[1]) >= radius + 2
      truth = waves @ record.truth @ waves.T
      np.save(sys.argv[2] + "/frames.npy", record.frames)
      np.save(sys.argv[2] + "/truth.npy", np.where(scored, truth, np.nan))
      problem, x = recover.recover(record.frames, record.valid, record.design, rounds=0)
      print(bench.nmse(truth[scored], (waves @ problem.spectrum(x) @ waves.T)[scored]))
      """;

  @TempDir Path folder;

  static Stream<String> sharedCases() throws IOException {
    return Files.readAllLines(SharedFiles.path("bench/cases.tsv")).stream().skip(1);
  }

  @ParameterizedTest
  @MethodSource("sharedCases")
  void theSharedCasesComeWithinADecibel(String line) throws Exception {
    String[] cells = line.split("\t", -1);
    Path files = SharedFiles.path("bench/" + cells[0]);
    List<String> flags =
        Arrays.stream(cells[1].split(" ", -1))
            .map(word -> word.endsWith(".npy") ? files.resolve(word).toString() : word)
            .toList();

    run("reconstruct", flags, "--output", result(), "--export", "npy").expect(0);

    double decibels = score(files.resolve("truth.npy"), result());
    assertThat(decibels).isLessThan(Double.parseDouble(cells[2]) + 1);
    assertThat(Results.quality(result(), "status").values()).containsExactly("ok");
    assertThat(Results.quality(result(), "predicted_nmse").values())
        .allSatisfy(
            nmse -> assertThat(10 * Math.log10((Double) nmse)).isCloseTo(decibels, within(3.0)));
  }

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"45, 25.5, 34.5, 6, 3.1", "80, 62, 30, 14, 2.03"})
  void otherBenchesComeWithinADecibelOfTheNumPyModel(
      int side, double row, double column, int radius, double oversampling) throws Exception {
    String model =
        Python.run(
            MODEL, SharedFiles.path("models"), folder, side, row, column, radius, oversampling);

    run(
            "reconstruct",
            bench(),
            "--aperture=" + side + "x" + side,
            "--anchor-disc=" + row + "," + column + "," + radius,
            "--focal-length=" + side * oversampling / 2 + "mm",
            "--read-noise=1.5",
            "--input",
            folder.resolve("frames.npy"),
            "--output",
            result(),
            "--export=npy")
        .expect(0);

    assertThat(score(folder.resolve("truth.npy"), result()))
        .isLessThan(Double.parseDouble(model) + 1);
    assertThat(Results.quality(result(), "status").values()).containsExactly("ok");
  }

  @Tag("slow")
  @Test
  void simulatedSignalsAreReconstructedOnSparkNightByNight() throws IOException {
    Path archive = folder.resolve("archive");
    Path truth = folder.resolve("truth");
    List<Object> bench = bench();
    List<Object> reading = List.of("--input", archive, "--output", result(), "--incremental");
    for (int night = 0; night < 2; night++) {
      run(
              "simulate",
              bench,
              "--photons",
              2000,
              "--first-id",
              night,
              "--output",
              archive.resolve("n" + night),
              "--truth",
              truth.resolve("n" + night))
          .expect(0);
      assertThat(Commands.runOnSpark("reconstruct", bench, reading).expect(0).out())
          .contains("1 ok, 0 degraded");
    }

    run("compare", "--result", result(), "--truth", truth, "--max-nmse", 3e-4).expect(0);
    assertThat(run("reconstruct", bench, reading, "--focal-length", "51mm").err())
        .contains("focal-length", "50mm");
    run("report", "--result", result()).expect(0);
    assertThat(result().resolve("report.html")).content().contains("pixels from the middle");
  }

  @Test
  void adviceIsAConfigFileThatGivesThePromisedError() throws IOException {
    String advice =
        run(
                "advise",
                "--optics=bench",
                "--camera=100x120",
                "--pixel-pitch=5um",
                "--modulator-pitch=64um",
                "--wavelength=640nm",
                "--saturation=30000")
            .expect(0)
            .out();
    assertThat(advice)
        .contains("aperture = 40x40", "anchor-disc = 8,8,6", "focal-length = 50", "bracket = 1,");
    double promised = Double.parseDouble(advice.replaceAll("(?s).*diffuser: (\\S+) .*", "$1"));
    List<Object> bench = List.of("--config", Files.writeString(folder.resolve("advice"), advice));
    Path frames = folder.resolve("frames");
    Path truth = folder.resolve("truth");

    run("simulate", bench, "--photons=1600", "--seed=5", "--output", frames, "--truth", truth)
        .expect(0);
    run("reconstruct", bench, "--input", frames, "--output", result()).expect(0);

    assertThat(Results.nmse(result(), truth).get("0") / promised).isBetween(0.5, 2.0);
  }

  @Test
  void masksAreDrawnAtTheDisplaysSizeAndLevels() throws IOException {
    Path masks = folder.resolve("masks");
    run(
            "masks",
            bench(),
            "--output",
            masks,
            "--modulator-size",
            "300x400",
            "--display-pitch",
            "8um",
            "--grey-levels",
            200)
        .expect(0);

    for (int mask = 0; mask < 4; mask++) {
      Raster image = ImageIO.read(masks.resolve("mask" + (mask + 1) + ".png").toFile()).getRaster();
      assertThat(List.of(image.getHeight(), image.getWidth())).containsExactly(300, 400);
      // The aperture of 256x320 starts at row 22 and column 40, and the anchor's middle 64 and 72
      // on.
      for (int x = 0; x < 48; x++) {
        double squared = (0.25 + (x + 0.5) * (x + 0.5)) / 64;
        long level = Math.round(200 * (0.5 * squared / 12 + mask / 4.0)) % 200;
        assertThat(image.getSample(112 + x, 86, 0)).isEqualTo(level);
      }
      assertThat(image.getSample(160, 86, 0)).isZero();
      assertThat(image.getSample(38, 86, 0) + image.getSample(39, 86, 0)).isEqualTo(100);
    }
    assertThat(masks.resolve("flat.png")).isNotEmptyFile();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      --wavelength 633       | --wavelength must be a length with its unit
      --focal-length 10mm    | too coarsely
      --anchor-disc 3,3,6    | does not lie within the aperture
      --anchor-disc 8,9      | must be ROW,COLUMN,RADIUS
      --fill-factor 90       | from 0 to 1
      --optics fourier       | --aperture needs --optics bench
      --plan tiled           | cannot use --plan tiled
      --phase-steps auto     | add --self-calibrate
      --refine -1            | from 0 up
      --bracket 1,0          | positive exposure times
      --estimator sdp        | leave --estimator out
      """)
  void mistakesNameTheirOption(String flags, String message) throws IOException {
    List<String> words = List.of(flags.split(" ", -1));
    assertThat(
            run("reconstruct", bench(), words, "--input", folder, "--output", result())
                .expect(2)
                .err())
        .contains(message);
  }

  @Test
  void missingSettingsAreListedTogether() {
    assertThat(
            run("reconstruct", "--optics=bench", "--aperture=64x64", "--input=a", "--output=b")
                .expect(2)
                .err())
        .contains("--anchor-disc, --wavelength, --focal-length, --pixel-pitch, --modulator-pitch");
  }

  /** The NMSE in dB of a result's one exported signal, after the best complex factor. */
  static double score(Path truth, Path result) throws IOException, InterruptedException {
    return Double.parseDouble(Python.run(SCORE, truth, result));
  }

  private Path result() {
    return folder.resolve("result");
  }

  private List<Object> bench() throws IOException {
    return List.of("--config", Files.writeString(folder.resolve("bench.properties"), BENCH));
  }
}
