package org.punctum.job.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Commands.Outcome;
import org.punctum.testkit.Python;

class MasksTest {
  @TempDir Path folder;

  @Test
  void theFilesHoldThePapersMasks() throws Exception {
    assertThat(masks("psi", "--shape 130x131 --anchor 17000 --anchor-gain 3").expect(0).out())
        .contains("row 129, column 101, with gain 3", "N = 131 across and 130 down");
    masks("phi", "--shape 130x131 --ensemble phi").expect(0);
    Python.run(
        """
        import os, sys, numpy as np, tifffile
        os.chdir(sys.argv[1])
        a = np.sqrt((1 - 3 ** -.5) / 2)
        b = np.sqrt((1 + 3 ** -.5) / 2) * np.exp(1.25j * np.pi)
        y, x = np.mgrid[:130, :131]
        ramp = np.exp(-2j * np.pi * (y / 130 + x / 131))
        for m, (p, q) in enumerate(np.conj([(a, b), (b, a), (a, -b), (-b, a)]), 1):
            for name, mask in ('psi', 3 * p * (y * 131 + x == 17000) + q), ('phi', p + q * ramp):
                amplitude = tifffile.imread(f'{name}/mask{m}.amplitude.tif')
                phase = tifffile.imread(f'{name}/mask{m}.phase.tif')
                np.testing.assert_allclose(np.load(f'{name}/mask{m}.npy'), mask, 0, 1e-14)
                np.testing.assert_allclose(amplitude * np.exp(1j * phase), mask, 1e-6)
        """,
        folder);
  }

  @Test
  void lengthsGiveTheFieldOfViewAndFilesAreReplacedOnlyWhenAsked() {
    String options = "--shape 8x8 --wavelength 5e-7 --focal-length 0.1 --detector-pitch 1e-5";
    assertThat(masks("m", options).expect(0).out()).contains("gain 8", "field of view 5.000 mm");
    assertThat(masks("m", options).expect(1).err()).contains("mask1.npy already exists");
    masks("m", options + " --overwrite").expect(0);
  }

  @ParameterizedTest
  @CsvSource({
    "--shape 8x8 --optics direct, --optics fourier",
    "--shape 8x8 --ensemble phi, coprime",
    "--shape 8x9 --ensemble phi --anchor-gain 2, no anchor",
    "--shape 8x8 --anchor 64, outside",
    "--shape 100000x100000, 2^28",
    "--shape 8x8 --wavelength 5e-7, --focal-length"
  })
  void settingsWithoutMasksAreRefused(String options, String message) {
    assertThat(masks("m", options).expect(2).err()).contains(message);
    assertThat(folder).isEmptyDirectory();
  }

  private Outcome masks(String name, String options) {
    return Commands.run("masks", "--output", folder.resolve(name), List.of(options.split(" ")));
  }
}
