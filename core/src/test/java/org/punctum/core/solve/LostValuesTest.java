package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.punctum.core.solve.Trial.PHI_DIRECT;
import static org.punctum.core.solve.Trial.PHI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_DIRECT;
import static org.punctum.core.solve.Trial.PSI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_REFERENCE;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.punctum.core.contract.Rejection;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;

@ParameterizedClass
@EnumSource(names = {"ALGEBRAIC", "ML", "POISSON"})
class LostValuesTest {
  private static final Shape SHAPE = new Shape(40, 41);
  private static final Shape LINE = Shape.line(60);
  private static final double[] LOST = {
    Double.NaN, Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY
  };

  private final Estimator estimator;

  LostValuesTest(Estimator estimator) {
    this.estimator = estimator;
  }

  @Test
  void psiIsExactWithOneValueLostInAFifthOfThePixels() {
    Setup stepped = PSI_REFERENCE.withMasks(MaskSet.phaseSteps(0, 90, 180, 270));
    Setup measured = PSI_FOURIER.withMasks(OddMasks.flawed(1));
    for (Setup setup : List.of(PSI_DIRECT, PSI_REFERENCE, PSI_FOURIER, stepped, measured)) {
      for (Precision precision : Precision.values()) {
        Trial trial = Trial.of(new Simulator(setup, null, Noise.NONE, 1), SHAPE, precision);
        SplittableRandom random = new SplittableRandom(2);
        for (int i = 0; i < 1639; i += 5) {
          trial.frames().get(random.nextInt(4)).set(i, LOST[random.nextInt(3)]);
        }
        Trial.Outcome outcome = trial.solve(estimator);
        assertThat(outcome.nmse()).isLessThan(precision == Precision.DOUBLE ? 1e-24 : 1e-11);
        assertThat(outcome.quality().reason()).isNull();
        assertThat(outcome.quality().lostPixels()).isZero();
        assertThat(outcome.quality().repairedPixels()).isEqualTo(328);
      }
    }
  }

  @Test
  void aPixelThatLostTwoValuesIsZeroAndDegradesItsSignal() {
    Trial trial = Trial.of(PSI_REFERENCE, SHAPE, Noise.NONE, 1);
    trial.frames().get(0).set(7, Double.NaN);
    trial.frames().get(3).set(7, Double.POSITIVE_INFINITY);
    trial.truth().set(7, 0, 0);
    Trial.Outcome outcome = trial.solve(estimator);
    assertThat(outcome.nmse()).isLessThan(1e-24);
    assertThat(outcome.quality().status()).isEqualTo(Status.DEGRADED);
    assertThat(outcome.quality().reason()).startsWith("1 pixel lost too many values");
    assertThat(outcome.quality().lostPixels()).isOne();
  }

  @Test
  void valuesAboveTheSaturationAreLost() {
    Trial trial = Trial.of(PSI_REFERENCE, SHAPE, Noise.NONE, 1).change(2, v -> Math.min(v, 3));
    double level = 2.999;
    for (int m : new int[] {0, 1, 3}) {
      for (int i = 0; i < SHAPE.pixels(); i++) {
        if (trial.frames().get(m).get(i) > level) {
          trial.frames().get(2).set(i, 3);
          trial.truth().set(i, 0, 0);
        }
      }
    }
    SolverSettings settings = SolverSettings.of(trial.setup(), estimator);
    assertThat(trial.solve(settings.withSaturation(level)).nmse()).isLessThan(1e-24);
  }

  @Test
  void aWholeLostFrameNeedsTheReferenceIntensityOrASpareMask() {
    Trial trial = Trial.of(PSI_REFERENCE, SHAPE, Noise.NONE, 1).change(1, v -> Double.NaN);
    assertThatThrownBy(() -> trial.solve(estimator))
        .isInstanceOf(Rejection.class)
        .hasMessageContaining("`reference-intensity`");
    double given =
        new Simulator(PSI_REFERENCE, null, Noise.NONE, 1)
            .expose(0, SHAPE, trial.truth())
            .beam()
            .squaredModulus();
    Setup told =
        new Setup(PSI_REFERENCE.ensemble(), Optics.REFERENCE, 0, false, MaskSet.paper(), given);
    assertThat(trial.takenAs(told).solve(estimator).nmse()).isLessThan(1e-24);
    for (Setup setup : List.of(PSI_REFERENCE, PHI_FOURIER)) {
      Trial spare = Trial.of(setup.withMasks(OddMasks.six()), SHAPE, Noise.NONE, 1);
      assertThat(spare.change(1, v -> Double.NaN).solve(estimator).nmse()).isLessThan(1e-20);
    }
  }

  @Test
  void aRingSurvivesOneLostBlockWhereverItIs() {
    for (int block : new int[] {0, 1, 30, 58, 59}) {
      Trial trial = Trial.of(PHI_FOURIER, LINE, Noise.NONE, block);
      trial.frames().get(block % 4).set(block, Double.NaN);
      assertExactAndOk(trial);
    }
  }

  @Test
  void aRingSurvivesOneRunOfZeros() {
    assertExactAndOk(withZeros(PHI_FOURIER, Noise.NONE, 0));
    assertExactAndOk(withZeros(PHI_FOURIER, Noise.NONE, 59));
    assertExactAndOk(withZeros(PHI_FOURIER, Noise.NONE, 20, 21, 22, 23));
  }

  @Test
  void zerosAtTheEndsDoNotBreakAChain() {
    assertExactAndOk(withZeros(PHI_DIRECT, Noise.NONE, 0, 1, 58, 59));
  }

  @Test
  void anyOtherBreakIsReported() {
    Trial twiceLost = Trial.of(PHI_FOURIER, LINE, Noise.NONE, 1);
    twiceLost.frames().get(0).set(10, Double.NaN);
    twiceLost.frames().get(2).set(40, Double.NaN);
    Trial onceLost = Trial.of(PHI_DIRECT, LINE, Noise.NONE, 1);
    onceLost.frames().get(1).set(58, Double.NaN);
    onceLost.frames().get(1).set(3, Double.NaN);
    Noise faint = new Noise.Gaussian(90);
    for (Trial trial :
        List.of(
            twiceLost,
            onceLost,
            withZeros(PHI_DIRECT, Noise.NONE, 1),
            withZeros(PHI_DIRECT, faint, 57),
            withZeros(PHI_FOURIER, Noise.NONE, 5, 30),
            withZeros(PHI_FOURIER, faint, 5, 30))) {
      Trial.Outcome outcome = trial.solve(estimator);
      assertThat(outcome.nmse()).isFinite();
      assertThat(outcome.quality().status()).isEqualTo(Status.DEGRADED);
      assertThat(outcome.quality().reason()).startsWith("the chain is broken into");
    }
  }

  @Test
  void aZeroUnderNoiseIsSurvivedOrReported() {
    Trial.Outcome outcome = withZeros(PHI_FOURIER, new Noise.Gaussian(90), 25).solve(estimator);
    if (estimator == Estimator.ALGEBRAIC) {
      assertThat(outcome.quality().reason()).contains("broken", "`estimator ml`");
    } else {
      assertThat(outcome.quality().reason()).isNull();
      assertThat(outcome.nmse()).isLessThan(1e-5);
    }
  }

  private void assertExactAndOk(Trial trial) {
    Trial.Outcome outcome = trial.solve(estimator);
    assertThat(outcome.nmse()).isLessThan(1e-24);
    assertThat(outcome.quality().reason()).isNull();
    assertThat(outcome.quality().predictedNmse()).isLessThan(1e-12);
  }

  /** Entries of amplitude 1 to 2, but for the zeros. */
  private static Trial withZeros(Setup setup, Noise noise, int... zeros) {
    SplittableRandom random = new SplittableRandom(5);
    ComplexSamples object = ComplexSamples.allocate(Precision.DOUBLE, 60);
    for (int i = 0; i < 60; i++) {
      Complex entry = Complex.polar(1 + random.nextDouble(), 7 * random.nextDouble());
      object.set(i, entry.re(), entry.im());
    }
    for (int zero : zeros) {
      object.set(zero, 0, 0);
    }
    if (setup.optics() == Optics.FOURIER) {
      new Fourier().inverse(LINE, object);
    }
    return Trial.of(new Simulator(setup, null, noise, 1), LINE, object);
  }
}
