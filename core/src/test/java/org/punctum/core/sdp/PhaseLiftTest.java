package org.punctum.core.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.ComplexSamples;

class PhaseLiftTest {
  private final Random random = new Random(6);
  private final ComplexSamples signal = Signals.gaussian(10, random);

  /** With 15N vectors there are more equations than the N² unknowns. */
  @ParameterizedTest
  @ValueSource(ints = {6, 15})
  void enoughRandomVectorsGiveTheSignal(int factor) {
    assertRecovers(MeasurementVectors.random(factor * 10, 10, random::nextGaussian));
  }

  @ParameterizedTest
  @EnumSource
  void thePapersVectorsGiveTheSignal(Tree tree) {
    assertRecovers(Signals.ensemble(tree, 10));
  }

  @Test
  void tooFewVectorsLeaveAnotherMatrixOfLessTrace() {
    MeasurementVectors vectors = MeasurementVectors.random(12, 10, random::nextGaussian);
    SdpSolution solution = PhaseLift.solve(vectors, vectors.intensities(signal), NoiseBall.EXACT);
    assertThat(solution.report().converged()).isTrue();
    assertThat(solution.report().trace()).isLessThan(new Hermitian(10).addOuter(1, signal).trace());
    assertThat(Signals.nmse(solution.signal(), signal)).isGreaterThan(0.05);
  }

  /** These take many short steps, over which rounding must not break the Hermitian form. */
  @Test
  void convergesWhereTheVectorsAreBarelyEnough() {
    for (int trial = 0; trial < 4; trial++) {
      MeasurementVectors vectors = MeasurementVectors.random(3 * 32, 32, random::nextGaussian);
      double[] measured =
          Signals.noisy(vectors.intensities(Signals.gaussian(32, random)), 1e-4, random);
      SdpReport report = PhaseLift.solve(vectors, measured, NoiseBall.ofNoise(1e-4)).report();
      assertThat(report.shortfall()).as(report.describe()).isLessThan(1e-8);
    }
  }

  @Test
  void noiseOutsideTheBallIsReported() {
    MeasurementVectors vectors = MeasurementVectors.random(80, 10, random::nextGaussian);
    double[] measured = Signals.noisy(vectors.intensities(signal), 0.05, random);
    assertThat(PhaseLift.solve(vectors, measured, NoiseBall.EXACT).report().converged()).isFalse();
  }

  @Test
  void refusesIntensitiesThatDoNotMatchTheVectors() {
    MeasurementVectors vectors = Signals.ensemble(Tree.PATH, 2);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> PhaseLift.solve(vectors, new double[3], NoiseBall.EXACT));
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> PhaseLift.solve(vectors, new double[] {1, 1, Double.NaN, 1}, NoiseBall.EXACT));
  }

  private void assertRecovers(MeasurementVectors vectors) {
    SdpSolution solution = PhaseLift.solve(vectors, vectors.intensities(signal), NoiseBall.EXACT);
    assertThat(solution.report().converged()).as(solution.report().describe()).isTrue();
    assertThat(Signals.nmse(solution.signal(), signal)).isLessThan(1e-10);
  }
}
