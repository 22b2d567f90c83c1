package org.punctum.job.export;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.punctum.job.cli.Commands;
import org.punctum.testkit.Python;
import org.punctum.testkit.SharedFiles;

/** One command takes a real camera's JPEGs to phase maps. */
class MeasuredPhaseMapsTest {
  private static final String COUNT_SEAMS =
      """
      import os, sys, numpy as np, tifffile
      os.chdir(sys.argv[1])
      def seams(surface, lit):
          shown = np.where(lit, surface, np.nan)
          return sum((abs(np.diff(shown, axis=axis)) > np.pi).sum() for axis in (0, 1))
      """;

  @TempDir Path result;

  @Test
  void theLensHasThePhaseOfTheFourStepFormulaAndNoSeamWhereItIsLit() throws Exception {
    Path frames = SharedFiles.path("measured/lens-fringes");
    reconstruct(frames, "--phase-steps 0,90,180,270 --export tiff,png");
    assertThat(result.resolve("export/lens_crop_000_0.png")).isNotEmptyFile();
    Python.run(
        COUNT_SEAMS
            + """
            from PIL import Image
            b = [np.asarray(Image.open(f'{sys.argv[2]}/lens_crop_{step:03}.jpg').convert('L'), float)
                 for step in (0, 90, 180, 270)]
            z = (b[0] - b[2] + 1j * (b[1] - b[3])) / 4
            lit = abs(z) > np.median(abs(z)) / 2
            surface = tifffile.imread('lens_crop_000_0.phase_unwrapped.tif')
            assert abs(np.angle(z * np.exp(-1j * surface)))[lit].max() < 1e-4
            assert seams(surface, lit) == 0, seams(surface, lit)
            """,
        result.resolve("export"),
        frames);
  }

  @Test
  void theMirrorsTwoCyclesGiveOneSmoothSurface() throws Exception {
    reconstruct(
        SharedFiles.path("measured/mirror-interferograms"),
        "--frames 0:12 --phase-steps 0,-60,-120,-180,-240,-300 --export npy");
    String disagreement =
        Python.run(
            COUNT_SEAMS
                + """
                amplitude = abs(np.load('Image5_0.npy'))
                lit = amplitude > np.percentile(amplitude, 99) / 2
                first, second = (np.load(f'Image{n}_0.phase_unwrapped.npy') for n in (5, 11))
                assert lit.mean() > 0.5 and np.ptp(first[lit]) > 4 * np.pi
                assert seams(first, lit) == seams(second, lit) == 0
                print((first - second)[lit].std())
                """,
            result.resolve("export"));
    assertThat(Double.parseDouble(disagreement)).isBetween(0.10, 0.12);
  }

  /** A plain run gives 0.102 rad by this measure. */
  @Test
  void calibrationBringsTheMirrorsCyclesCloserInShape() throws Exception {
    reconstruct(
        SharedFiles.path("measured/mirror-interferograms"),
        "--frames 0:12 --phase-steps 0,-60,-120,-180,-240,-300 --self-calibrate --export npy");
    String disagreement =
        Python.run(
            COUNT_SEAMS
                + """
                first, second = (np.load(f'Image{n}_0.npy') for n in (5, 11))
                lit = abs(first) > np.percentile(abs(first), 99) / 2
                product = (first * second.conj())[lit]
                difference = np.angle(product / product.sum())
                plane = np.column_stack([np.ones(lit.sum()), *np.nonzero(lit)])
                print((difference - plane @ np.linalg.lstsq(plane, difference, rcond=None)[0]).std())
                """,
            result.resolve("export"));
    assertThat(Double.parseDouble(disagreement)).isBetween(0.09, 0.1);
  }

  private void reconstruct(Path frames, String options) {
    List<String> words = List.of(("--optics reference --unwrap " + options).split(" "));
    Commands.run("reconstruct", "--input", frames, "--output", result, words).expect(0);
  }
}
