package org.punctum.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.Status;
import org.punctum.core.solve.Trial;

class PunctumTest {
  /** |z + 2·e^{iδ}|² for z = 1 and z = 3i, at δ = 0°, 90°, 180° and 270°. */
  private static final double[][] STEPPED = {{9, 13}, {5, 25}, {1, 13}, {5, 1}};

  @Test
  void phaseStepsGiveTheSignalTimesTheReferenceUnlessThatIsKnown() {
    Punctum punctum = new Punctum().optics(Optics.REFERENCE).phaseSteps(0, 90, 180, 270);
    assertThat(punctum.reconstruct(1, 2, STEPPED).re())
        .containsExactly(new double[] {2, 0}, within(1e-14));
    Punctum.Result result = punctum.referenceIntensity(4).reconstruct(1, 2, STEPPED);
    assertThat(result.re()).containsExactly(new double[] {1, 0}, within(1e-14));
    assertThat(result.im()).containsExactly(new double[] {0, 3}, within(1e-14));
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.reason()).isEmpty();
    assertThat(result.variance()).isEmpty();
  }

  @Test
  void theCallersFramesAreLeftAsTheyAre() {
    Punctum punctum = new Punctum().centered(true).anchor(7).variance(true);
    Trial trial = Trial.of(punctum.settings().setup(), new Shape(5, 7), Noise.NONE, 1);
    double[][] frames =
        trial.frames().stream().map(f -> ((Samples.Doubles) f).array()).toArray(double[][]::new);
    double[] before = frames[0].clone();
    Punctum.Result result = punctum.reconstruct(5, 7, frames);
    assertThat(frames[0]).isEqualTo(before);
    assertThat(result.re()[7]).isCloseTo(1, within(1e-12));
    assertThat(result.variance().orElseThrow()).hasSize(35);
  }

  @Test
  void mistakesAreNamed() {
    assertRefused(
        new Punctum(), 1, 3, STEPPED, "a frame has 2 values, where the shape 1x3 needs 3");
    assertRefused(new Punctum(), 1, 2, new double[][] {{1, 2}, {3, 4}}, "2 frames for 4 masks");
    assertRefused(new Punctum(), 1, 2, new double[0][], "no frames");
    assertRefused(new Punctum(), 1_000_000, 1_000_000, STEPPED, "a frame has 2 values");
    assertRefused(
        new Punctum().ensemble(Ensemble.PHI).anchor(1),
        1,
        2,
        STEPPED,
        "anchor() applies only to ensemble(PSI)");
    assertThatThrownBy(() -> new Punctum().phaseSteps(0, 180, 360))
        .hasMessageContaining("ill-conditioned");
    assertThatThrownBy(() -> new Punctum().phaseSteps(0, 90, Double.NaN))
        .hasMessageContaining("finite");
  }

  private static void assertRefused(
      Punctum punctum, int height, int width, double[][] frames, String message) {
    assertThatThrownBy(() -> punctum.reconstruct(height, width, frames))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining(message);
  }
}
