package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.punctum.core.solve.Trial.PHI_DIRECT;
import static org.punctum.core.solve.Trial.PHI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_DIRECT;
import static org.punctum.core.solve.Trial.PSI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_REFERENCE;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.SignalSolver.Solution;

@ParameterizedClass
@EnumSource(names = {"ALGEBRAIC", "ML", "POISSON"})
class ExtremesTest {
  private static final Setup STEPPED = PSI_REFERENCE.withMasks(MaskSet.phaseSteps(0, 90, 180, 270));
  private static final List<Setup> SETUPS =
      List.of(
          PSI_DIRECT,
          PSI_REFERENCE,
          PSI_FOURIER,
          PHI_DIRECT,
          PHI_FOURIER,
          STEPPED,
          PSI_FOURIER.withMasks(OddMasks.six()));

  private final Estimator estimator;

  ExtremesTest(Estimator estimator) {
    this.estimator = estimator;
  }

  @Test
  void anyScaleWorks() {
    for (Setup setup : SETUPS) {
      for (double scale : new double[] {1e-34, 1e-20, 1e20, 1e33}) {
        assertScales(setup, Precision.FLOAT, scale, 1e-10);
      }
      assertScales(setup, Precision.DOUBLE, 1e-55, 1e-24);
      assertScales(setup, Precision.DOUBLE, 1e55, 1e-24);
    }
  }

  @Test
  void scalesPastTheLimitsAreRejected() {
    for (double scale : new double[] {1e-200, 1e200}) {
      for (Setup setup : SETUPS) {
        Trial trial = Trial.of(setup, Shape.line(50), Noise.NONE, 1).changeAll(v -> v * scale);
        assertThatThrownBy(() -> trial.solve(estimator))
            .isInstanceOf(Rejection.class)
            .hasMessageContaining("1e-60 to 1e60");
      }
    }
  }

  @Test
  void tinySignalsAreExact() {
    for (Setup setup : SETUPS) {
      for (int length = 2; length < 12; length++) {
        Trial.Outcome outcome =
            Trial.of(setup, Shape.line(length), Noise.NONE, length).solve(estimator);
        assertThat(outcome.nmse()).isLessThan(1e-24);
        assertThat(outcome.quality().reason()).isNull();
      }
    }
  }

  @Test
  void theMasksAsPrintedWorkInFloatsWithoutNoise() {
    Simulator simulator = new Simulator(PSI_FOURIER, 0.2, Noise.NONE, 1);
    Trial.Outcome outcome =
        Trial.of(simulator, new Shape(256, 256), Precision.FLOAT).solve(estimator);
    assertThat(outcome.nmse()).isLessThan(1e-8);
    assertThat(outcome.quality().reason()).isNull();
  }

  @Test
  void flatAndSparseObjectsAreExact() {
    Shape shape = new Shape(32, 32);
    for (Setup setup : List.of(PSI_DIRECT, PSI_REFERENCE, PSI_FOURIER, STEPPED)) {
      for (int lit : new int[] {1, 3, 512, 1024}) {
        for (Precision precision : Precision.values()) {
          ComplexSamples object = ComplexSamples.allocate(precision, 1024);
          for (int i = 0; i < lit; i++) {
            object.set(i, 1, 0);
          }
          Trial.Outcome outcome =
              Trial.of(new Simulator(setup, null, Noise.NONE, 1), shape, object).solve(estimator);
          String name = SolverSettings.describe(setup) + " " + lit + " " + precision;
          assertThat(outcome.nmse())
              .as(name)
              .isLessThan(precision == Precision.FLOAT ? 1e-10 : 1e-24);
          assertThat(outcome.quality().reason()).as(name).isNull();
        }
      }
    }
  }

  @Test
  void anyFramesGiveFiniteEntriesOrARejection() {
    double[] awkward = {0, 0, 1, 1, 1, 2, -1, 1e-30, 3e38, -3e38, 1e-44, Double.NaN, 1 / 0.0};
    SplittableRandom random = new SplittableRandom(7);
    int solved = 0;
    for (int round = 0; round < 4000; round++) {
      Setup setup = SETUPS.get(round % SETUPS.size());
      Shape shape = Shape.line(2 + random.nextInt(round % 10 == 0 ? 200 : 6));
      Precision precision = random.nextBoolean() ? Precision.FLOAT : Precision.DOUBLE;
      int kinds = 1 + random.nextInt(awkward.length);
      List<Samples> frames = new ArrayList<>();
      for (int m = 0; m < setup.masks().count(); m++) {
        frames.add(precision.allocate((int) Geometry.of(setup, shape).blocks()));
        for (int i = 0; i < frames.get(m).length(); i++) {
          frames.get(m).set(i, awkward[random.nextInt(kinds)]);
        }
      }
      boolean auto = setup.masks().stepped() && random.nextBoolean();
      Setup solvedAs = auto ? setup.withMasks(MaskSet.unknownSteps()) : setup;
      solved += solvesFinitely(SolverSettings.of(solvedAs, estimator), shape, frames) ? 1 : 0;
    }
    assertThat(solved).isGreaterThan(2000);
  }

  private static boolean solvesFinitely(
      SolverSettings settings, Shape shape, List<Samples> frames) {
    Solution solution;
    try {
      solution = new SignalSolver(settings.withVariance(true)).solve(shape, frames);
    } catch (Rejection rejection) {
      assertThat(rejection.getMessage()).doesNotContain("NaN");
      return false;
    }
    for (int i = 0; i < shape.pixels(); i++) {
      assertThat(solution.values().re().get(i) + solution.values().im().get(i))
          .as("%s %s", settings.describe(), solution.quality())
          .isFinite();
    }
    assertThat(String.valueOf(solution.quality().reason())).doesNotContain("NaN");
    assertThat(solution.quality().predictedNmse() < 0 || solution.quality().predictedNmse() > 2)
        .isFalse();
    return true;
  }

  private void assertScales(Setup setup, Precision precision, double scale, double limit) {
    Trial trial = Trial.of(new Simulator(setup, null, Noise.NONE, 1), new Shape(5, 6), precision);
    trial.changeAll(value -> value * scale);
    double factor = setup.masks().stepped() ? scale : Math.sqrt(scale);
    ComplexSamples truth = trial.truth();
    for (int i = 0; i < truth.length(); i++) {
      truth.set(i, factor * truth.re().get(i), factor * truth.im().get(i));
    }
    Trial.Outcome outcome = trial.solve(estimator);
    String name = SolverSettings.describe(setup) + " at " + scale;
    assertThat(outcome.nmse()).as(name).isLessThan(limit);
    assertThat(outcome.quality().reason()).as(name).isNull();
    assertThat(outcome.quality().predictedNmse()).as(name).isLessThan(limit);
  }
}
