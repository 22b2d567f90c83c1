package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.punctum.core.solve.Trial.PHI_DIRECT;
import static org.punctum.core.solve.Trial.PHI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_DIRECT;
import static org.punctum.core.solve.Trial.PSI_FOURIER;
import static org.punctum.core.solve.Trial.PSI_REFERENCE;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;

class DiagnosisTest {
  private static final Shape SHAPE = new Shape(32, 33);
  private static final Setup STEPS = PSI_REFERENCE.withMasks(MaskSet.phaseSteps(0, 90, 180, 270));

  static Stream<Noise> noises() {
    return Stream.of(Noise.NONE, new Noise.Gaussian(30), new Noise.Poisson(1000));
  }

  @ParameterizedTest
  @MethodSource("noises")
  void masksInTheWrongOrder(Noise noise) {
    for (Setup setup :
        List.of(PSI_FOURIER, PHI_DIRECT, STEPS, PSI_DIRECT.withMasks(OddMasks.six()))) {
      for (int other : new int[] {1, 3}) {
        assertDiagnosed(
            exchanged(Trial.of(setup, SHAPE, noise, other), 0, other), "masks in the wrong order");
      }
    }
    assertDiagnosed(exchanged(cell(PSI_FOURIER, noise, 1), 0, 1), "masks in the wrong order");
  }

  @Test
  void exchangingMasksOneAndThreeCannotBeSeen() {
    Trial.Outcome outcome =
        exchanged(Trial.of(PSI_REFERENCE, SHAPE, Noise.NONE, 1), 0, 2).solve(Estimator.ALGEBRAIC);
    assertThat(outcome.nmse()).isGreaterThan(1);
    assertThat(outcome.quality().status()).isEqualTo(Status.OK);
  }

  @ParameterizedTest
  @MethodSource("noises")
  void theWrongEnsemble(Noise noise) {
    for (Shape shape : List.of(SHAPE, Shape.line(500))) {
      for (List<Setup> pair :
          List.of(List.of(PSI_FOURIER, PHI_FOURIER), List.of(PSI_DIRECT, PHI_DIRECT))) {
        assertDiagnosed(
            Trial.of(pair.get(0), shape, noise, 1).takenAs(pair.get(1)),
            "wrong ensemble",
            "`ensemble psi`");
        assertDiagnosed(
            Trial.of(pair.get(1), shape, noise, 1).takenAs(pair.get(0)),
            "wrong ensemble",
            "`ensemble phi`");
      }
    }
  }

  @ParameterizedTest
  @MethodSource("noises")
  void unequalExposure(Noise noise) {
    for (int mask = 0; mask < 4; mask++) {
      for (Setup setup : List.of(PSI_FOURIER, PHI_DIRECT, STEPS)) {
        for (double factor : new double[] {0.85, 1.15, 2}) {
          assertDiagnosed(
              Trial.of(setup, SHAPE, noise, mask).change(mask, v -> factor * v),
              "unequal exposure");
        }
      }
      assertDiagnosed(
          cell(PSI_FOURIER, noise, mask).change(mask, v -> 1.2 * v), "unequal exposure");
    }
  }

  @Test
  void theExposuresAreMeasured() {
    Trial trial = Trial.of(PSI_FOURIER, SHAPE, Noise.NONE, 1).change(2, v -> 1.04 * v);
    assertDiagnosed(trial, "unequal exposure", "-1%, -1%, +3%, -1%");
  }

  @ParameterizedTest
  @MethodSource("noises")
  void saturation(Noise noise) {
    for (double timesTheMean : new double[] {1.2, 2, 3.5}) {
      for (Setup setup : List.of(PSI_FOURIER, PHI_DIRECT)) {
        assertDiagnosed(clipped(Trial.of(setup, SHAPE, noise, 1), timesTheMean), "saturation");
      }
    }
    assertDiagnosed(clipped(cell(PSI_FOURIER, noise, 1), 20), "saturation");
  }

  @Test
  void aHotPixel() {
    Trial trial = Trial.of(PSI_FOURIER, SHAPE, new Noise.Poisson(1000), 1);
    trial.frames().get(1).set(500, 1e6);
    assertDiagnosed(trial, "the brightest pixels do not fit");
    assertThat(trial.solve(Estimator.ML).quality().noiseLevel()).isLessThan(40);
  }

  @Test
  void anAnchorTooWeakForTheNoise() {
    for (int seed = 0; seed < 6; seed++) {
      for (double gain : new double[] {1, 1e-6}) {
        Simulator weak = new Simulator(PSI_FOURIER, gain, new Noise.Poisson(1000), seed);
        assertDiagnosed(
            Trial.of(weak, new Shape(64, 64), Precision.FLOAT), "the anchor is too weak");
      }
      Simulator none = new Simulator(PSI_REFERENCE, 1e-9, new Noise.Gaussian(90), seed);
      assertDiagnosed(Trial.of(none, SHAPE, Precision.DOUBLE), "the anchor is too weak");
    }
  }

  @Test
  void wrongPhaseSteps() {
    Setup actual = PSI_REFERENCE.withMasks(MaskSet.phaseSteps(0, 75, 190, 250));
    assertDiagnosed(
        Trial.of(actual, SHAPE, new Noise.Poisson(1000), 1).takenAs(STEPS), "wrong phase steps");
  }

  @Test
  void aWrongReferenceIntensity() {
    Setup told = new Setup(Ensemble.PSI, Optics.REFERENCE, 0, false, MaskSet.paper(), 800.0);
    assertDiagnosed(
        Trial.of(PSI_REFERENCE, SHAPE, new Noise.Poisson(1000), 1).takenAs(told),
        "the frames show a reference intensity");
  }

  @Test
  void fewerThanOneHealthySignalInAThousandIsDegraded() {
    List<Noise> noises =
        List.of(
            Noise.NONE,
            new Noise.Gaussian(15),
            new Noise.Gaussian(40),
            new Noise.Poisson(30),
            new Noise.Poisson(1e4));
    List<Setup> setups = List.of(PSI_FOURIER, PSI_DIRECT, STEPS);
    List<Estimator> estimators = List.of(Estimator.ALGEBRAIC, Estimator.ML);
    SplittableRandom random = new SplittableRandom(1);
    List<String> reasons = new ArrayList<>();
    for (int seed = 0; seed < 4500; seed++) {
      Noise noise = noises.get(seed % 5);
      Setup setup = setups.get(seed % 3);
      Trial trial =
          seed % 4 == 0
              ? cell(setup, noise, seed)
              : Trial.of(
                  new Simulator(setup, null, noise, seed),
                  Shape.line(random.nextInt(30, 300)),
                  Precision.FLOAT);
      if (noise instanceof Noise.Poisson && random.nextBoolean()) {
        trial.changeAll(photons -> Math.rint(photons + 2 * random.nextGaussian()));
      }
      String reason = trial.solve(estimators.get(random.nextInt(2))).quality().reason();
      if (reason != null) {
        reasons.add(seed + ": " + reason);
      }
    }
    assertThat(reasons).hasSizeLessThan(4);
  }

  private static void assertDiagnosed(Trial trial, String cause, String... details) {
    Quality quality = trial.solve(Estimator.ALGEBRAIC).quality();
    assertThat(quality.reason()).as("%s", SolverSettings.describe(trial.setup())).startsWith(cause);
    Stream.of(details).forEach(detail -> assertThat(quality.reason()).contains(detail));
    assertThat(quality.status()).isEqualTo(Status.DEGRADED);
  }

  /** A smooth phase object, whose spectrum has nearly all its light in a few pixels. */
  private static Trial cell(Setup setup, Noise noise, long seed) {
    double depth = 0.5 + 3 * new SplittableRandom(seed).nextDouble();
    ComplexSamples object = ComplexSamples.allocate(Precision.FLOAT, 24 * 24);
    for (int i = 0; i < object.length(); i++) {
      double bump = Math.exp(-Math.pow(Math.hypot(i % 24 - 11, Math.floorDiv(i, 24) - 13) / 6, 2));
      Complex pixel = Complex.polar(1, depth * bump);
      object.set(i, pixel.re(), pixel.im());
    }
    return Trial.of(new Simulator(setup, null, noise, seed), new Shape(24, 24), object);
  }

  private static Trial exchanged(Trial trial, int first, int second) {
    List<Samples> frames = new ArrayList<>(trial.frames());
    Collections.swap(frames, first, second);
    return new Trial(trial.setup(), trial.shape(), trial.truth(), frames);
  }

  private static Trial clipped(Trial trial, double timesTheMean) {
    Samples frame = trial.frames().get(0);
    double sum = 0;
    for (int i = 0; i < frame.length(); i++) {
      sum += frame.get(i);
    }
    double level = timesTheMean * sum / frame.length();
    return trial.changeAll(value -> Math.min(value, level));
  }
}
