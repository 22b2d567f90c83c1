package org.punctum.core.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.awt.image.Raster;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.Trial;
import org.punctum.testkit.SharedFiles;

class PhaseStepsTest {
  @Test
  void theLensWasSteppedByAbout90Degrees() throws IOException {
    Stream<String> files =
        Stream.of("000", "090", "180", "270").map(n -> "lens-fringes/lens_crop_" + n + ".jpg");
    assertThat(increments(images(files))).containsExactly(new double[] {90, 90, 90}, within(1.0));
  }

  @Test
  void theMirrorsCyclesWereSteppedByAbout60Degrees() throws IOException {
    for (int first : new int[] {5, 11}) {
      double[] increments = increments(mirror(first));
      assertThat(increments).containsExactly(new double[] {60, 60, 60, 60, 60}, within(6.0));
      assertThat(Arrays.stream(increments).average().orElseThrow()).isCloseTo(60, within(1.0));
    }
  }

  @Test
  void theMirrorsIrregularStepsAreFound() throws IOException {
    assertThat(increments(mirror(2282)))
        .containsExactly(new double[] {92, 70, 78, 57, 80}, within(5.0));
  }

  @Test
  void fiveStepsAreExactEvenIfThePhasesAreFewAndUneven() {
    double[] steps = {0, 50, 170, 230, 290};
    List<Samples> frames = new ArrayList<>();
    for (double step : steps) {
      double[] frame = new double[300];
      Arrays.setAll(
          frame,
          i -> 9 + i / 50.0 + (2 + Math.sin(i)) * Math.cos(i / 150.0 - Math.toRadians(step)));
      frames.add(Samples.of(frame));
    }
    assertThat(increments(frames)).containsExactly(new double[] {50, 120, 60, 60}, within(1e-4));
  }

  @Test
  void anyNumberOfStepsReconstructsAboutAsWellAsKnowingThem() {
    for (double[] steps :
        new double[][] {
          {0, 100, 250}, {0, 70, 170, 280}, {0, 90, 180, 270, 360}, {0, 40, 100, 200, 260, 300}
        }) {
      Trial trial =
          Trial.of(
              Trial.PSI_REFERENCE.withMasks(MaskSet.phaseSteps(steps)),
              new Shape(200, 200),
              new Noise.Poisson(300),
              1);
      Trial.Outcome auto =
          trial.takenAs(Trial.PSI_REFERENCE.withMasks(MaskSet.unknownSteps())).solve(Estimator.ML);
      assertThat(auto.nmse()).isLessThan(1.1 * trial.solve(Estimator.ML).nmse());
      assertThat(auto.quality().phaseSteps().stream().mapToDouble(step -> step).toArray())
          .containsExactly(steps, within(1.5));
    }
  }

  @Test
  void framesWithoutMovingFringesAreRejected() {
    Samples fringes =
        Samples.of(IntStream.range(0, 99).mapToDouble(i -> 2 + Math.cos(i)).toArray());
    Samples shifted =
        Samples.of(IntStream.range(0, 99).mapToDouble(i -> 2 - Math.cos(i)).toArray());
    for (List<Samples> frames :
        List.of(List.of(fringes, fringes, fringes), List.of(fringes, shifted, fringes, shifted))) {
      assertThatThrownBy(() -> increments(frames))
          .isInstanceOf(Rejection.class)
          .hasMessageContaining("give the steps in degrees");
    }
  }

  private static double[] increments(List<Samples> frames) {
    List<Double> steps =
        PhaseSteps.estimate(FrameMoments.of(frames, Double.POSITIVE_INFINITY)).degrees();
    return IntStream.range(1, steps.size())
        .mapToDouble(m -> steps.get(m) - steps.get(m - 1))
        .toArray();
  }

  private static List<Samples> mirror(int first) throws IOException {
    return images(
        IntStream.range(first, first + 6)
            .mapToObj(n -> "mirror-interferograms/Image" + n + ".jpg"));
  }

  /** The first band, which for the mirror's laser is the red one. */
  private static List<Samples> images(Stream<String> names) throws IOException {
    List<Samples> frames = new ArrayList<>();
    for (String name : names.toList()) {
      Raster image = ImageIO.read(SharedFiles.path("measured/" + name).toFile()).getRaster();
      frames.add(
          Samples.of(
              image.getSamples(0, 0, image.getWidth(), image.getHeight(), 0, (float[]) null)));
    }
    return frames;
  }
}
