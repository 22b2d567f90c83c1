package org.punctum.job.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.punctum.job.cli.Commands.run;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.job.cli.Results;
import org.punctum.testkit.Python;
import org.punctum.testkit.SharedFiles;

class EightMasksTest {
  private static final List<String> PHI = List.of("--ensemble", "phi", "--masks", "8");

  /** Records a Gaussian spectrum through our masks, and prints the error of the NumPy model. */
  private static final String RECORD =
      """
      import sys, numpy as np
      sys.dont_write_bytecode = True
      sys.path.insert(0, sys.argv[1])
      import bench, phi_grid
      folder, snr = sys.argv[2], float(sys.argv[3])
      masks = np.array([np.load(f"{folder}/masks/mask{m}.npy") for m in range(1, 9)])
      rng = np.random.default_rng(1)
      spectrum = rng.standard_normal((*masks.shape[1:], 2)) @ [1, 1j] / np.sqrt(2)
      signal = np.fft.ifft2(np.fft.ifftshift(spectrum))
      frames = np.fft.fftshift(abs(np.fft.fft2(masks * signal)) ** 2, (1, 2))
      frames += 10 ** (-snr / 20) * rng.standard_normal(frames.shape)
      np.save(f"{folder}/frames.npy", frames)
      np.save(f"{folder}/truth.npy", signal)
      print(bench.nmse(spectrum, phi_grid.stitch(frames)))
      """;

  @TempDir Path folder;

  @Tag("slow")
  @ParameterizedTest
  @CsvSource({"64x64, 30", "45x90, 50", "256x256, 30"})
  void itComesWithinADecibelOfTheNumPyModel(String shape, int snr) throws Exception {
    Path result = folder.resolve("result");
    run("masks", PHI, "--shape", shape, "--output", folder.resolve("masks")).expect(0);
    double model = Double.parseDouble(Python.run(RECORD, SharedFiles.path("models"), folder, snr));

    run(
            "reconstruct",
            PHI,
            "--centered",
            "--input",
            folder.resolve("frames.npy"),
            "--output",
            result,
            "--export",
            "npy")
        .expect(0);

    double ours = BenchCommandsTest.score(folder.resolve("truth.npy"), result);
    assertThat(model).isLessThan(4 - snr);
    assertThat(ours).isLessThan(model + 1);
    assertThat(Results.quality(result, "status").values()).containsExactly("ok");
    assertThat(Results.quality(result, "predicted_nmse").values())
        .allSatisfy(
            nmse -> assertThat(10 * Math.log10((Double) nmse)).isCloseTo(ours, within(3.0)));
  }

  @ParameterizedTest
  @CsvSource({"16x16, --centered", "9x15, --centered", "9x12, --variance", "2x2, --variance"})
  void simulatedTablesComeBackExactly(String shape, String flag) {
    Path frames = folder.resolve("frames");
    Path truth = folder.resolve("truth");
    Path result = folder.resolve("result");
    List<String> layout = flag.equals("--centered") ? List.of(flag) : List.of();
    run(
            "simulate",
            PHI,
            layout,
            "--shape",
            shape,
            "--precision",
            "double",
            "--output",
            frames,
            "--truth",
            truth)
        .expect(0);

    run("reconstruct", PHI, flag, "--input", frames, "--output", result).expect(0);

    Results.assertMatches(result, truth, 1e-24);
    assertThat(Results.quality(result, "status").values()).containsExactly("ok");
  }

  @Test
  void fourMasksOnASquareNameTheRemedy() {
    assertThat(
            run("simulate", "--ensemble=phi", "--shape=8x8", "--output", folder.resolve("t"))
                .expect(2)
                .err())
        .contains("--masks 8");
  }
}
