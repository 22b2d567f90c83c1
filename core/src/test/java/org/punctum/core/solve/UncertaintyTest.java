package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.punctum.core.solve.Trial.PHI_DIRECT;
import static org.punctum.core.solve.Trial.PHI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_DIRECT;
import static org.punctum.core.solve.Trial.PSI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_REFERENCE;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.SignalSolver.Solution;

class UncertaintyTest {
  private static final Shape SHAPE = new Shape(16, 32);
  private static final List<Estimator> FAST =
      List.of(Estimator.ALGEBRAIC, Estimator.ML, Estimator.POISSON);

  static Stream<Simulator> instruments() {
    Setup stepped = PSI_REFERENCE.withMasks(MaskSet.phaseSteps(0, 90, 180, 270));
    Stream<Simulator> balanced =
        Stream.of(PSI_FOURIER, PSI_DIRECT, stepped, PSI_REFERENCE.withMasks(OddMasks.six()))
            .flatMap(
                setup ->
                    Stream.of(
                            new Noise.Gaussian(16),
                            new Noise.Gaussian(22),
                            new Noise.Gaussian(50),
                            new Noise.Poisson(35),
                            new Noise.Poisson(1e4))
                        .map(noise -> new Simulator(setup, null, noise, 0)));
    Stream<Simulator> unbalanced =
        Stream.of(
            new Simulator(PSI_FOURIER, 1.0, new Noise.Poisson(2e4), 0),
            new Simulator(PSI_REFERENCE, 0.1, new Noise.Gaussian(37), 0),
            new Simulator(PSI_REFERENCE, 10.0, new Noise.Poisson(2000), 0));
    return Stream.concat(balanced, unbalanced);
  }

  @ParameterizedTest
  @MethodSource("instruments")
  void psisErrorIsPredictedToFifteenPercent(Simulator instrument) {
    List<Trial> trials = trials(instrument, 30);
    for (Estimator estimator : FAST) {
      // The wrong likelihood costs so much at low SNR that the error leaves the range of the claim.
      if (estimator != Estimator.POISSON || Trial.meanDecibels(trials, estimator) < -15) {
        assertPredicted(trials, estimator, 15);
      }
    }
  }

  @Test
  void lostValuesEnterThePrediction() {
    SplittableRandom random = new SplittableRandom(1);
    List<Trial> trials = Trial.many(60, PSI_FOURIER, SHAPE, new Noise.Gaussian(35));
    for (Trial trial : trials) {
      for (int i = 0; i < SHAPE.pixels(); i += 2) {
        trial.frames().get(random.nextInt(4)).set(i, Double.NaN);
      }
    }
    assertPredicted(trials, Estimator.ML, 15);
    trials.forEach(trial -> trial.changeAll(v -> random.nextInt(100) == 0 ? Double.NaN : v));
    assertPredicted(trials, Estimator.ML, 15);
  }

  @Test
  void theSemidefiniteProgramsErrorIsPredicted() {
    assertPredicted(
        Trial.many(20, PSI_DIRECT, Shape.line(128), new Noise.Gaussian(30)), Estimator.SDP, 15);
  }

  @Test
  void phisErrorIsPredicted() {
    for (Setup setup : List.of(PHI_DIRECT, PHI_FOURIER)) {
      List<Trial> trials = Trial.many(600, setup, Shape.line(48), new Noise.Gaussian(60));
      for (Estimator estimator : FAST) {
        double ratio =
            trials.stream()
                .map(trial -> trial.solve(estimator))
                .mapToDouble(outcome -> outcome.nmse() / outcome.quality().predictedNmse())
                .average()
                .orElseThrow();
        assertThat(ratio).as("%s %s", setup.optics(), estimator).isBetween(0.8, 1.25);
      }
    }
  }

  @Test
  void theNoiseLevelIsThatOfOneValue() {
    Shape shape = new Shape(100, 101);
    for (Setup setup : List.of(PSI_REFERENCE, PHI_DIRECT)) {
      assertThat(noiseLevel(Trial.of(setup, shape, new Noise.Gaussian(40), 1)))
          .isCloseTo(0.01, withinPercentage(6));
      assertThat(noiseLevel(Trial.of(setup, shape, new Noise.Poisson(900), 1)))
          .isCloseTo(30, withinPercentage(6));
    }
  }

  @Test
  void threePhaseStepsLeaveNothingToMeasureTheNoiseBy() {
    Setup setup = PSI_REFERENCE.withMasks(MaskSet.phaseSteps(0, 120, 240));
    Quality quality =
        Trial.of(setup, SHAPE, new Noise.Gaussian(20), 1).solve(Estimator.ML).quality();
    assertThat(quality.status()).isEqualTo(Status.OK);
    assertThat(QualityColumn.NOISE_LEVEL.valueOf(quality)).isNull();
    assertThat(QualityColumn.PREDICTED_NMSE.valueOf(quality)).isNull();
  }

  @ParameterizedTest
  @EnumSource(names = {"ALGEBRAIC", "ML", "POISSON"})
  void eachPixelsVarianceMatchesItsErrorInBrightAndDarkPixelsAlike(Estimator estimator) {
    Trial trial = Trial.of(PSI_REFERENCE, Shape.line(40_000), new Noise.Poisson(3000), 2);
    Solution solution =
        trial.solution(SolverSettings.of(trial.setup(), estimator).withVariance(true));
    double[] error = new double[2];
    double[] variance = new double[2];
    for (int i = 0; i < 40_000; i++) {
      Complex truth = Complex.at(trial.truth(), i);
      int bright = truth.squaredModulus() > 6000 ? 1 : 0;
      error[bright] += Complex.at(solution.values(), i).plus(truth.times(-1)).squaredModulus();
      variance[bright] += solution.variance().get(i);
    }
    assertThat(variance[0]).isCloseTo(error[0], withinPercentage(8));
    assertThat(variance[1]).isCloseTo(error[1], withinPercentage(8));
  }

  @Test
  void behindALensEveryPixelHasTheSameVariance() {
    Trial trial = Trial.of(PSI_FOURIER, new Shape(96, 96), new Noise.Gaussian(30), 3);
    SolverSettings settings = SolverSettings.of(trial.setup(), Estimator.ML).withVariance(true);
    Solution solution = trial.solution(settings);
    assertThat(solution.variance().get(77))
        .isEqualTo(solution.quality().pixelVariance())
        .isCloseTo(trial.solve(settings).nmse(), withinPercentage(10));
  }

  private static double noiseLevel(Trial trial) {
    return trial.solve(Estimator.ALGEBRAIC).quality().noiseLevel();
  }

  private static List<Trial> trials(Simulator like, int count) {
    return IntStream.range(0, count)
        .mapToObj(seed -> new Simulator(like.setup(), like.anchorGain(), like.noise(), seed))
        .map(simulator -> Trial.of(simulator, SHAPE, Precision.FLOAT))
        .toList();
  }

  private static void assertPredicted(List<Trial> trials, Estimator estimator, double percent) {
    List<Trial.Outcome> outcomes = trials.stream().map(trial -> trial.solve(estimator)).toList();
    assertThat(outcomes.stream().mapToDouble(o -> o.quality().predictedNmse()).sum())
        .as("%s", estimator)
        .isCloseTo(
            outcomes.stream().mapToDouble(Trial.Outcome::nmse).sum(), withinPercentage(percent));
  }
}
