package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.punctum.core.solve.Trial.PHI_DIRECT;
import static org.punctum.core.solve.Trial.PHI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_DIRECT;
import static org.punctum.core.solve.Trial.PSI_REFERENCE;
import static org.punctum.core.solve.Trial.decibels;
import static org.punctum.core.solve.Trial.meanDecibels;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.forecast.EntryDistribution;
import org.punctum.core.forecast.Forecast;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.SignalSolver.Solution;

/** The figures in decibels are those of an independent implementation in NumPy. */
class NoiseLimitTest {
  private static final Shape LINE = Shape.line(512);

  @ParameterizedTest
  @CsvSource({"10, -9.52", "30, -29.59", "50, -49.59"})
  void algebraicIsThePapersAlgorithm(double snr, double expected) {
    List<Trial> trials = Trial.many(200, PSI_DIRECT, LINE, new Noise.Gaussian(snr));
    assertThat(meanDecibels(trials, Estimator.ALGEBRAIC)).isCloseTo(expected, within(0.08));
  }

  @Test
  void theBoundsAgreeWithAFormulaAndWithNumPy() {
    // Across z the variance is 3σ²/4, and along it 3σ²/(4 + 16|z|²), whose mean over speckle holds
    // the exponential integral E₁(1/4). The global phase removes one entry's worth of the first.
    double along = Math.exp(0.25) * 1.0442826 / 4;
    assertThat(gaussianBound(PSI_DIRECT))
        .isCloseTo(decibels(0.75e-3 * (1 - 1 / 512.0 + along)), within(0.001));
    assertThat(poissonBound(1e4)).isCloseTo(-41.17, within(0.03));
  }

  @Test
  void mlReachesTheBoundAt30Decibels() {
    List<Trial> trials = Trial.many(400, PSI_DIRECT, LINE, new Noise.Gaussian(30));
    assertThat(meanDecibels(trials, Estimator.ML))
        .isCloseTo(gaussianBound(PSI_DIRECT), within(0.1));
  }

  @Test
  void poissonReachesTheBoundAtAThousandPhotons() {
    List<Trial> trials = Trial.many(400, PSI_DIRECT, LINE, new Noise.Poisson(1000));
    assertThat(meanDecibels(trials, Estimator.POISSON)).isCloseTo(poissonBound(1000), within(0.1));
  }

  @Test
  void mlReachesTheBoundWithOtherMasks() {
    Setup stepped =
        new Setup(
            PSI_REFERENCE.ensemble(),
            Optics.REFERENCE,
            0,
            false,
            MaskSet.phaseSteps(0, 70, 200),
            1.0);
    for (Setup setup : List.of(stepped, PSI_REFERENCE.withMasks(OddMasks.six()))) {
      List<Trial> trials = Trial.many(200, setup, LINE, new Noise.Gaussian(30));
      assertThat(meanDecibels(trials, Estimator.ML)).isCloseTo(gaussianBound(setup), within(0.1));
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0.3, 1, 3})
  void aFewPhotonsGiveAFiniteResultThatIsBetterThanNone(double photons) {
    List<Trial> trials = Trial.many(20, PSI_REFERENCE, LINE, new Noise.Poisson(photons));
    for (Estimator estimator : List.of(Estimator.ALGEBRAIC, Estimator.ML, Estimator.POISSON)) {
      assertThat(meanDecibels(trials, estimator)).isLessThan(photons < 1 ? 3 : 0);
      assertThat(trials.get(0).solve(estimator).quality().predictedNmse()).isBetween(0.1, 2.0);
    }
  }

  @Test
  void noNearbyEntryIsLikelierThanMls() {
    Trial trial = Trial.of(PSI_REFERENCE, LINE, new Noise.Gaussian(6), 1);
    Solution solution = trial.solution(SolverSettings.of(trial.setup(), Estimator.ML));
    Complex anchor = new Complex(solution.quality().anchorAmplitude(), 0);
    for (int i = 0; i < 512; i++) {
      Complex z = Complex.at(solution.values(), i);
      for (int turn = 0; turn < 8; turn++) {
        Complex near = z.plus(Complex.polar(1e-4, turn * Math.PI / 4));
        assertThat(squares(trial, i, anchor, near)).isGreaterThan(squares(trial, i, anchor, z));
      }
    }
  }

  @Test
  void poissonUsesTheGainAndTheReadNoise() {
    SplittableRandom random = new SplittableRandom(1);
    Trial trial =
        Trial.of(PSI_REFERENCE, Shape.line(100_000), new Noise.Poisson(300), 1)
            .changeAll(photons -> 4 * (photons + 10 * random.nextGaussian()));
    for (int i = 0; i < trial.truth().length(); i++) {
      trial.truth().set(i, 2 * trial.truth().re().get(i), 2 * trial.truth().im().get(i));
    }
    SolverSettings told =
        new SolverSettings(
            trial.setup(),
            Estimator.POISSON,
            4,
            40,
            null,
            Double.POSITIVE_INFINITY,
            false,
            false,
            false,
            null);
    Forecast forecast =
        new Forecast(
            trial.setup(),
            Math.sqrt(1200),
            EntryDistribution.of(trial.truth()),
            new NoiseModel(40 * 40, 4));
    double nmse = trial.solve(told).nmse();
    assertThat(decibels(nmse)).isCloseTo(decibels(forecast.bound()), within(0.1));
    assertThat(nmse).isLessThan(0.95 * trial.solve(Estimator.POISSON).nmse());
  }

  @ParameterizedTest
  @CsvSource({"32, 30, 2000, -15.4", "32, 50, 2000, -35.0", "512, 50, 1000, -18.8"})
  void theRingGainsFiveDecibelsOverTheChain(int length, double snr, int count, double expected) {
    Noise noise = new Noise.Gaussian(snr);
    List<Trial> rings = Trial.many(count, PHI_FOURIER, Shape.line(length), noise);
    double ring = meanDecibels(rings, Estimator.ML);
    double chain =
        meanDecibels(Trial.many(count, PHI_DIRECT, Shape.line(length), noise), Estimator.ALGEBRAIC);
    // The errors are heavy-tailed, so both these means and NumPy's are uncertain.
    assertThat(ring).isLessThan(expected + 0.7);
    assertThat(chain - ring).isGreaterThan(5);
    assertThat(meanDecibels(rings, Estimator.ALGEBRAIC) - ring).isGreaterThan(5);
  }

  private static double squares(Trial trial, int block, Complex anchor, Complex z) {
    double sum = 0;
    for (int m = 0; m < 4; m++) {
      double left = trial.frames().get(m).get(block) - MaskSet.paper().get(m).intensity(anchor, z);
      sum += left * left;
    }
    return sum;
  }

  private static double gaussianBound(Setup setup) {
    return decibels(
        new Forecast(setup, 1, EntryDistribution.speckle(512), NoiseModel.gaussian(1e-3)).bound());
  }

  private static double poissonBound(double photons) {
    double amplitude = Math.sqrt(photons);
    EntryDistribution entries = EntryDistribution.speckle(512).times(amplitude);
    return decibels(new Forecast(PSI_DIRECT, amplitude, entries, NoiseModel.poisson(1)).bound());
  }
}
