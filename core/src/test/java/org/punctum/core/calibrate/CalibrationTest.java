package org.punctum.core.calibrate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.punctum.core.solve.Trial.meanDecibels;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.OddMasks;
import org.punctum.core.solve.Trial;

class CalibrationTest {
  private static final Shape SHAPE = new Shape(31, 33);

  static Stream<Setup> flawedSetups() {
    return Stream.of(
        new Setup(Ensemble.PSI, Optics.FOURIER, 77, true, OddMasks.flawed(1), null),
        new Setup(Ensemble.PSI, Optics.DIRECT, 500, false, OddMasks.flawed(2), null),
        new Setup(Ensemble.PSI, Optics.REFERENCE, 0, false, OddMasks.six(), null),
        new Setup(Ensemble.PHI, Optics.FOURIER, 0, true, OddMasks.flawed(3), null),
        new Setup(Ensemble.PHI, Optics.DIRECT, 0, false, OddMasks.flawed(4), null));
  }

  @ParameterizedTest
  @MethodSource("flawedSetups")
  void withoutNoiseTheMasksAreExact(Setup actual) {
    Trial known = Trial.of(actual, SHAPE, Noise.NONE, 9);
    known.frames().get(2).set(5, Double.NaN);
    Setup calibrated =
        actual.withMasks(calibrate(List.of(known, Trial.of(actual, SHAPE, Noise.NONE, 8))).masks());
    assertThat(
            Trial.of(actual, SHAPE, Noise.NONE, 1).takenAs(calibrated).solve(Estimator.ML).nmse())
        .isLessThan(1e-20);
  }

  @Test
  void masksFivePercentAndFiveDegreesOffComeWithinHalfADecibelOfKnowingThem() {
    for (Setup actual : flawedSetups().filter(setup -> setup.ensemble() == Ensemble.PSI).toList()) {
      for (Noise noise : List.of(new Noise.Gaussian(40), new Noise.Poisson(1e4))) {
        Setup calibrated =
            actual.withMasks(calibrate(List.of(Trial.of(actual, SHAPE, noise, 99))).masks());
        List<Trial> trials = Trial.many(5, actual, SHAPE, noise);
        double knowing = meanDecibels(trials, Estimator.ML);
        assertThat(meanDecibels(takenAs(trials, calibrated), Estimator.ML))
            .isLessThan(knowing + 0.5);
        if (actual.masks().count() == 4) {
          assertThat(meanDecibels(takenAs(trials, actual.withMasks(MaskSet.paper())), Estimator.ML))
              .isGreaterThan(knowing + 10);
        }
      }
    }
  }

  @Test
  void signalsMayDifferInTheStrengthAndPhaseOfTheirReference() {
    Setup actual = Trial.PSI_REFERENCE.withMasks(OddMasks.flawed(5));
    Trial turned = Trial.of(new Simulator(actual, 3.0, Noise.NONE, 2), SHAPE, Precision.DOUBLE);
    for (int i = 0; i < turned.truth().length(); i++) {
      Complex pixel = Complex.at(turned.truth(), i).times(Complex.polar(1, 2));
      turned.truth().set(i, pixel.re(), pixel.im());
    }
    Calibration.Result result = calibrate(List.of(Trial.of(actual, SHAPE, Noise.NONE, 1), turned));
    assertThat(result.explained()).isGreaterThan(1 - 1e-9);
    assertThat(turned.takenAs(actual.withMasks(result.masks())).solve(Estimator.ML).nmse())
        .isLessThan(1e-20);
  }

  @Test
  void theWrongObjectIsRefused() {
    Trial frames = Trial.of(Trial.PSI_FOURIER, SHAPE, Noise.NONE, 1);
    ComplexSamples other = Trial.of(Trial.PSI_FOURIER, SHAPE, Noise.NONE, 2).truth();
    assertThatThrownBy(
            () -> calibrate(List.of(new Trial(frames.setup(), SHAPE, other, frames.frames()))))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining("do not match the known object");
  }

  @Test
  void anObjectWithoutPhasesIsRefused() {
    ComplexSamples real = ComplexSamples.allocate(Precision.DOUBLE, (int) SHAPE.pixels());
    for (int i = 0; i < real.length(); i++) {
      real.set(i, 1 + i % 7, 0);
    }
    Trial trial = Trial.of(new Simulator(Trial.PSI_DIRECT, null, Noise.NONE, 1), SHAPE, real);
    assertThatThrownBy(() -> calibrate(List.of(trial)))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining("does not determine the masks");
  }

  private static List<Trial> takenAs(List<Trial> trials, Setup setup) {
    return trials.stream().map(trial -> trial.takenAs(setup)).toList();
  }

  private static Calibration.Result calibrate(List<Trial> trials) {
    Setup setup = trials.get(0).setup().withMasks(MaskSet.unmeasured());
    Calibration calibration = new Calibration(setup, Double.POSITIVE_INFINITY);
    trials.forEach(trial -> calibration.add(trial.shape(), trial.frames(), trial.truth()));
    return calibration.result();
  }
}
