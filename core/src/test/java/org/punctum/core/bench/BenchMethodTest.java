package org.punctum.core.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.function.DoubleUnaryOperator;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.Punctum;
import org.punctum.core.compare.Overlap;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Optics;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.BenchSimulator;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Status;

/** The simulator integrates over finer grids, and shares no model with the solver. */
class BenchMethodTest {
  private static final Shape FRAME = new Shape(100, 100);

  /** The field of view is 2000 modulator pixels for each metre of focal length. */
  private static Punctum bench() {
    return new Punctum()
        .optics(Optics.BENCH)
        .centered(true)
        .phaseSteps(0, 90, 180, 270)
        .aperture(32, 40)
        .anchorDisc(8, 9.5, 6)
        .wavelength(640e-9)
        .focalLength(0.05)
        .pixelPitch(5e-6)
        .modulatorPitch(64e-6)
        .detector(1, 1.5);
  }

  @ParameterizedTest
  @CsvSource({
    "100, 100, 0.05, 1, true, -41",
    "101, 77, 0.05, 0.7, false, -40",
    "180, 150, 0.0431, 1, true, -41",
    "160, 160, 0.08, 0, true, -44",
    "64, 64, 0.032, 1, true, -27",
  })
  void anyFrameAndOversamplingIsRecoveredAsPredicted(
      int height, int width, double focalLength, double fill, boolean centered, double decibels) {
    Punctum punctum =
        bench().focalLength(focalLength).fillFactor(fill).centered(centered).axisOffset(0.4, -0.3);
    Shape frame = new Shape(height, width);
    Simulation simulation = simulate(punctum, frame);

    Punctum.Result result = solve(punctum, frame, simulation);

    assertThat(List.of(result.height(), result.width())).containsExactly(32, 40);
    assertGood(result, simulation, decibels);
    assertThat(result.unchecked().toString().contains("refinement is left out"))
        .isEqualTo(focalLength < 0.04);
  }

  @Test
  void theAxisIsFittedFarFromTheMiddle() {
    Shape frame = new Shape(140, 150);
    Simulation simulation = simulate(bench().axisOffset(-11.3, 17.6), frame);
    Punctum.Result result = solve(bench(), frame, simulation);
    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(decibels(result, simulation)).isLessThan(-32);
  }

  @Tag("slow")
  @Test
  void shortExposuresReplaceWhatSaturates() {
    Punctum punctum = bench().bracket(0.01, 1, 0.1).saturation(4000).axisOffset(0, 0);
    Simulation simulation = simulate(punctum, FRAME);
    assertGood(solve(punctum, FRAME, simulation), simulation, -38);

    Punctum single = bench().saturation(4000).axisOffset(0, 0);
    assertThat(solve(single, FRAME, simulate(single, FRAME)).reason().orElseThrow())
        .contains("lost camera pixels", "bracket()");
  }

  @Tag("slow")
  @Test
  void aBeamstopAndDeadPixelsAreFilled() {
    Punctum punctum = bench().beamstop(2).axisOffset(0.2, 0.1);
    Simulation simulation = simulate(punctum, FRAME);
    for (int i = 0; i < FRAME.pixels(); i += 97) {
      simulation.frames().get(i % 4).set(i, Double.NaN);
    }
    assertGood(solve(punctum, FRAME, simulation), simulation, -39);
    assertThat(reason(punctum.beamstop(4).refine(0), simulation))
        .contains("closed form cannot fill");
  }

  @ParameterizedTest
  @CsvSource({"12", "1e-6"})
  void anUnstatedGainIsMeasured(double gain) {
    Simulation simulation = simulate(bench(), FRAME);
    Punctum.Result inPhotons = solve(bench(), FRAME, simulation);
    simulation.frames().forEach(frame -> change(frame, value -> gain * value));

    Punctum.Result result = solve(bench().detector(1, 0), FRAME, simulation);

    assertThat(result.status()).isEqualTo(Status.OK);
    assertThat(result.noiseLevel() / gain / inPhotons.noiseLevel()).isCloseTo(1, within(0.05));
    assertThat(result.predictedNmse() / inPhotons.predictedNmse()).isCloseTo(1, within(0.15));
  }

  @Test
  void selfCalibrationFindsTheInstrument() {
    Simulation simulation = simulate(bench().phaseSteps(0, 98, 174, 280), FRAME);
    double[] exposures = {1, 1.05, 0.96, 0.99};
    for (int mask = 0; mask < 4; mask++) {
      double exposure = exposures[mask];
      change(simulation.frames().get(mask), value -> exposure * value + 20);
    }
    assertThat(solve(bench(), FRAME, simulation).reason().orElseThrow())
        .contains("selfCalibrate()");

    Punctum.Result result = solve(bench().selfCalibrate(true), FRAME, simulation);

    assertGood(result, simulation, -40);
    for (int mask = 0; mask < 4; mask++) {
      assertThat(result.exposures().get(mask)).isCloseTo(exposures[mask], within(0.003));
      assertThat(result.phaseSteps().get(mask))
          .isCloseTo(List.of(0.0, 98.0, 174.0, 280.0).get(mask), within(1.0));
    }
    assertThat(result.background()).isCloseTo(20, within(1.5));
    assertThat(result.visibility()).isCloseTo(1, within(0.02));
  }

  @Test
  void aWrongDescriptionIsNamed() {
    Simulation simulation = simulate(bench(), FRAME);
    assertThat(reason(bench().focalLength(0.0505), simulation))
        .containsPattern("focalLength\\(\\) of (49\\.9|50\\.0)");
    assertThat(reason(bench().phaseSteps(0, 270, 180, 90), simulation))
        .contains("phaseSteps() reversed");
    assertThat(reason(bench().anchorLens(-0.5), simulation)).contains("anchorLens() reversed");
    assertThat(reason(bench().axisOffset(0.5, 0), simulation)).contains("beam may have moved");
    assertThat(reason(bench().anchorDisc(9, 9.5, 6), simulation)).contains("shifted");
  }

  @Test
  void framesWithoutAResultAreRefused() {
    Simulation simulation = simulate(bench(), FRAME);
    assertRefused(bench().centered(false), simulation, "add centered()");
    assertRefused(bench().focalLength(50), simulation, "check the units");
    assertRefused(bench().bracket(1, 0.1), simulation, "it has 4 frames, and the setup has 8");
    assertRefused(bench().beamstop(60), simulation, "camera pixels are lost");
    simulation.frames().forEach(frame -> frame.fill(0));
    assertRefused(bench(), simulation, "no light");
  }

  @Tag("slow")
  @Test
  void framesWithoutFringesAreNeverOk() {
    Simulation simulation = simulate(bench(), FRAME);
    Samples first = simulation.frames().get(0);
    simulation.frames().forEach(frame -> first.copyTo(0, frame, 0, first.length()));
    assertThat(solve(bench(), FRAME, simulation).status()).isEqualTo(Status.DEGRADED);
    simulation.frames().forEach(frame -> frame.fill(7));
    assertThat(solve(bench(), FRAME, simulation).status()).isEqualTo(Status.DEGRADED);
  }

  private static void assertRefused(Punctum punctum, Simulation simulation, String message) {
    assertThatThrownBy(() -> solve(punctum, FRAME, simulation))
        .isInstanceOf(PunctumException.class)
        .hasMessageContaining(message);
  }

  private static void assertGood(Punctum.Result result, Simulation simulation, double most) {
    assertThat(result.reason()).isEmpty();
    double decibels = decibels(result, simulation);
    assertThat(decibels).isLessThan(most);
    assertThat(10 * Math.log10(result.predictedNmse())).isCloseTo(decibels, within(3.0));
  }

  private static String reason(Punctum punctum, Simulation simulation) {
    return solve(punctum, FRAME, simulation).reason().orElse("none");
  }

  private static double decibels(Punctum.Result result, Simulation simulation) {
    ComplexSamples found = ComplexSamples.of(result.re(), result.im());
    return 10 * Math.log10(Overlap.of(found, simulation.truth()).nmse());
  }

  private static void change(Samples frame, DoubleUnaryOperator operator) {
    for (int i = 0; i < frame.length(); i++) {
      frame.set(i, operator.applyAsDouble(frame.get(i)));
    }
  }

  private static Simulation simulate(Punctum punctum, Shape frame) {
    SolverSettings settings = punctum.settings();
    BenchSimulator simulator =
        new BenchSimulator(
            settings.setup(), frame, new Noise.Poisson(2000), 1.5, settings.saturation(), 1);
    Fourier fourier = new Fourier();
    return simulator.simulate(0, simulator.diffuser(0, Precision.DOUBLE, fourier), fourier);
  }

  private static Punctum.Result solve(Punctum punctum, Shape frame, Simulation simulation) {
    double[][] frames =
        simulation.frames().stream()
            .map(values -> ((Samples.Doubles) values).array())
            .toArray(double[][]::new);
    return punctum.reconstruct((int) frame.height(), (int) frame.width(), frames);
  }
}
