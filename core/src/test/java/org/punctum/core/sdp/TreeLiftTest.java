package org.punctum.core.sdp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

class TreeLiftTest {
  private final Random random = new Random(6);

  @ParameterizedTest
  @EnumSource
  void theExactProgramReturnsTheSignal(Tree tree) {
    for (int length : new int[] {2, 3, 17, 200}) {
      ComplexSamples signal = Signals.gaussian(length, random);
      SdpSolution solution = solve(tree, Signals.intensities(tree, signal), NoiseBall.EXACT);
      assertThat(solution.report().converged()).as(solution.report().describe()).isTrue();
      assertThat(solution.report().rankOneDistance()).isLessThan(1e-8);
      assertThat(Signals.nmse(solution.signal(), signal)).isLessThan(1e-16);
      assertThat(solution.signal().im().get(0)).isZero();
    }
  }

  /** The dense solver knows nothing of trees or completions. */
  @ParameterizedTest
  @EnumSource
  void agreesWithTheDenseSolverForAnyMasksAndNoise(Tree tree) {
    for (int trial = 0; trial < 20; trial++) {
      int length = 4 + random.nextInt(8);
      double noise = Math.pow(10, -0.7 - 2 * random.nextDouble());
      MaskSet masks = trial % 2 == 0 ? MaskSet.paper() : randomMasks(5 + trial % 3);
      MeasurementVectors vectors = MeasurementVectors.of(tree, masks, length);
      double[] measured =
          Signals.noisy(vectors.intensities(Signals.gaussian(length, random)), noise, random);
      NoiseBall ball = NoiseBall.ofNoise(1.2 * noise);

      SdpSolution dense = PhaseLift.solve(vectors, measured, ball);
      SdpSolution sparse =
          TreeLift.solve(tree, masks, Signals.frames(measured, masks.count()), ball);

      assertThat(sparse.report().converged()).isTrue();
      assertThat(sparse.report().trace()).isCloseTo(dense.report().trace(), withinPercentage(1e-4));
      // Above rank one, X has many completions, and their top eigenvectors differ a little.
      assertThat(Signals.nmse(sparse.signal(), dense.signal()))
          .isLessThan(1e-7 + Math.pow(sparse.report().rankOneDistance(), 2));
    }
  }

  /** The matrix Σ u·u* over the innovations of a Markov process is its own completion. */
  @ParameterizedTest
  @EnumSource
  void theSignalIsTheTopEigenvectorOfTheMarkovCompletion(Tree tree) {
    int length = 7;
    ComplexSamples slopes = Signals.gaussian(length, random);
    Hermitian matrix = new Hermitian(length);
    double[] measured = new double[4 * (length - 1)];
    for (int source = 0; source < length; source++) {
      ComplexSamples response = ComplexSamples.allocate(Precision.DOUBLE, length);
      response.set(source, source == 0 ? 1 : 0.3, 0);
      for (int child = source + 1; child < length; child++) {
        Complex value =
            Complex.at(response, tree.parent(child - 1)).times(Complex.at(slopes, child));
        response.set(child, value.re(), value.im());
      }
      matrix.addOuter(1, response);
      Vectors.add(measured, 1, Signals.intensities(tree, response));
    }
    SdpSolution solution = solve(tree, measured, NoiseBall.EXACT);
    assertThat(Signals.nmse(solution.signal(), matrix.principalVector())).isLessThan(1e-16);
    assertThat(solution.report().rankOneDistance())
        .isCloseTo(1 - matrix.eigenvalues()[length - 1] / matrix.trace(), within(1e-9));
  }

  /** At rank one the signal is all of X, so feasibility can be checked from outside. */
  @Test
  void aSolutionOfRankOneLiesOnTheBall() {
    double[] exact = Signals.intensities(Tree.PATH, Signals.gaussian(2, random));
    SdpSolution solution = solve(Tree.PATH, exact, NoiseBall.ofRadius(0.05));
    double[] misfit = Signals.intensities(Tree.PATH, solution.signal());
    Vectors.add(misfit, -1, exact);
    assertThat(Vectors.norm(misfit)).isCloseTo(0.05, within(1e-7));
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-20, 1, 1e20})
  void floatsOfAnyScaleConverge(double scale) {
    ComplexSamples signal = Signals.gaussian(200, random);
    for (int n = 0; n < signal.length(); n++) {
      Complex entry = Complex.at(signal, n).times(Math.sqrt(scale));
      signal.set(n, entry.re(), entry.im());
    }
    for (Tree tree : Tree.values()) {
      SdpSolution solution =
          TreeLift.solve(tree, MaskSet.paper(), floats(tree, signal), NoiseBall.EXACT);
      assertThat(solution.report().converged()).as(solution.report().describe()).isTrue();
      assertThat(Signals.nmse(solution.signal(), signal)).isLessThan(1e-10);
    }
  }

  /** As in the spectrum of a picture, where a chain of phases passes through faint entries. */
  @ParameterizedTest
  @EnumSource
  void intensitiesMaySpanEightDecades(Tree tree) {
    ComplexSamples signal = Signals.gaussian(300, random);
    for (int n = 0; n < signal.length(); n++) {
      Complex entry = Complex.at(signal, n).times(Math.pow(100, Math.sin(0.1 * n)));
      signal.set(n, entry.re(), entry.im());
    }
    SdpSolution solution =
        TreeLift.solve(tree, MaskSet.paper(), floats(tree, signal), NoiseBall.EXACT);
    assertThat(solution.report().converged()).as(solution.report().describe()).isTrue();
    assertThat(Signals.nmse(solution.signal(), signal)).isLessThan(1e-9);
  }

  @ParameterizedTest
  @EnumSource
  void threeValuesOfFourAreEnough(Tree tree) {
    ComplexSamples signal = Signals.gaussian(101, random);
    double[] measured = Signals.intensities(tree, signal);
    for (int block = 2; block < 100; block += 5) {
      measured[100 * random.nextInt(4) + block] =
          block % 2 == 0 ? Double.NaN : Double.POSITIVE_INFINITY;
    }
    SdpSolution solution = solve(tree, measured, NoiseBall.EXACT);
    assertThat(solution.report().converged()).as(solution.report().describe()).isTrue();
    assertThat(Signals.nmse(solution.signal(), signal)).isLessThan(1e-14);
  }

  @Test
  void anEntryWithTwoValuesLeftIsZeroAndHarmsNoOther() {
    ComplexSamples signal = Signals.gaussian(11, random);
    double[] measured = Signals.intensities(Tree.STAR, signal);
    measured[3] = Double.NaN;
    measured[13] = Double.NaN;
    signal.set(4, 0, 0);
    assertThat(Signals.nmse(solve(Tree.STAR, measured, NoiseBall.EXACT).signal(), signal))
        .isLessThan(1e-16);
  }

  @Test
  void aBrokenChainIsFarFromRankOne() {
    double[] measured = Signals.intensities(Tree.PATH, Signals.real(1, 1, 1, 0, 1, 1));
    assertThat(solve(Tree.PATH, measured, NoiseBall.EXACT).report().rankOneDistance())
        .isCloseTo(0.4, within(1e-3));
  }

  /** Entries at the level of rounding can end with a diagonal just below zero. */
  @ParameterizedTest
  @EnumSource
  void longRunsOfZerosGiveFiniteValues(Tree tree) {
    for (int trial = 0; trial < 10; trial++) {
      ComplexSamples signal = Signals.gaussian(400, random);
      for (int n = 5; n < 400; n++) {
        Complex entry = Complex.at(signal, n).times(Math.pow(10, -20 * random.nextDouble() - 6));
        signal.set(n, entry.re(), entry.im());
      }
      SdpSolution solution = solve(tree, Signals.intensities(tree, signal), NoiseBall.EXACT);
      assertThat(Signals.nmse(solution.signal(), signal)).isLessThan(1e-9);
      assertThat(solution.report().converged()).as(solution.report().describe()).isTrue();
    }
  }

  @Test
  void aBallThatHoldsNoSignalIsReportedAndTheClosestFitGiven() {
    ComplexSamples signal = Signals.gaussian(50, random);
    signal.set(0, 1, 0);
    double[] measured = Signals.noisy(Signals.intensities(Tree.STAR, signal), 0.01, random);
    SdpSolution solution = solve(Tree.STAR, measured, NoiseBall.ofNoise(0.001));
    assertThat(solution.report().converged()).isFalse();
    assertThat(solution.report().describe()).contains("did not converge", "no fit within");
    assertThat(Signals.nmse(solution.signal(), signal)).isLessThan(1e-3);
  }

  @Test
  void aSolveThatIsCutShortSaysSo() {
    List<Samples> frames = floats(Tree.STAR, Signals.gaussian(50, random));
    SdpReport report =
        TreeLift.solve(Tree.STAR, MaskSet.paper(), frames, NoiseBall.ofNoise(0.01), 3).report();
    assertThat(report.converged()).isFalse();
    assertThat(report.gap()).isGreaterThan(SdpReport.TOLERANCE);
    assertThat(report.describe()).contains("did not converge after 3 iterations");
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, Double.NaN, -1, 0.01})
  void framesWithNoLightGiveZero(double value) {
    double[] measured = new double[20];
    Arrays.fill(measured, value);
    ComplexSamples signal = solve(Tree.STAR, measured, NoiseBall.ofNoise(0.02)).signal();
    for (int n = 0; n < 6; n++) {
      assertThat(Complex.at(signal, n).modulus()).isLessThan(1e-4);
    }
  }

  @Test
  void refusesWhatIsNotABall() {
    assertThatIllegalArgumentException().isThrownBy(() -> NoiseBall.ofRadius(-1));
    assertThatIllegalArgumentException().isThrownBy(() -> NoiseBall.ofNoise(Double.NaN));
  }

  private static SdpSolution solve(Tree tree, double[] intensities, NoiseBall ball) {
    return TreeLift.solve(tree, MaskSet.paper(), Signals.frames(intensities, 4), ball);
  }

  private static List<Samples> floats(Tree tree, ComplexSamples signal) {
    return Signals.frames(Signals.intensities(tree, signal), 4).stream()
        .map(
            frame -> {
              Samples rounded = Precision.FLOAT.allocate(frame.length());
              frame.copyTo(0, rounded, 0, frame.length());
              return rounded;
            })
        .toList();
  }

  private MaskSet randomMasks(int count) {
    return MaskSet.measured(
        Stream.generate(() -> Signals.gaussian(2, random))
            .limit(count)
            .map(a -> new Mask(Complex.at(a, 0), Complex.at(a, 1)))
            .toList());
  }
}
