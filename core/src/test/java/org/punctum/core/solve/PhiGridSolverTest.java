package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.Punctum;
import org.punctum.core.compare.Overlap;
import org.punctum.core.contract.Rejection;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.Exposure.Simulation;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.SignalSolver.Solution;

class PhiGridSolverTest {
  private static final Shape SHAPE = new Shape(48, 64);
  private static final Noise QUIET = new Noise.Gaussian(40);
  private static final SolverSettings SETTINGS =
      new Punctum().ensemble(Ensemble.PHI).masks(8).centered(true).settings();

  @ParameterizedTest
  @CsvSource({"snr, 25", "snr, 60", "photons, 300", "photons, 1e5"})
  void theErrorIsPredictedWithinAFactorOfTwo(String kind, double amount) {
    for (int seed = 0; seed < 3; seed++) {
      Simulation simulation =
          simulate(
              kind.equals("snr") ? new Noise.Gaussian(amount) : new Noise.Poisson(amount), seed);
      Solution solution = solve(simulation.frames());
      assertThat(solution.quality().reason()).isNull();
      assertThat(solution.quality().predictedNmse() / error(solution, simulation))
          .isBetween(0.5, 2.0);
    }
  }

  @Test
  void strongNoiseIsNeverOk() {
    for (int snr = 5; snr < 25; snr += 2) {
      Simulation simulation = simulate(new Noise.Gaussian(snr), snr);
      Solution solution = solve(simulation.frames());
      if (solution.quality().status() == Status.OK) {
        assertThat(error(solution, simulation)).as("SNR %s", snr).isLessThan(0.1);
      } else {
        assertThat(solution.quality().reason()).as("SNR %s", snr).contains("noise is too strong");
      }
    }
  }

  @Test
  void deadPixelsAreFilledFromTheirNeighboursLinks() {
    Simulation simulation = simulate(QUIET, 0);
    simulation.frames().forEach(frame -> List.of(700, 1500).forEach(i -> frame.set(i, Double.NaN)));
    Solution solution = solve(simulation.frames());
    assertThat(solution.quality().status()).isEqualTo(Status.OK);
    assertThat(solution.quality().repairedPixels()).isEqualTo(2);
    assertThat(error(solution, simulation)).isLessThan(3e-4);
  }

  @Test
  void aGapAcrossTheFramesIsReported() {
    List<Samples> frames = simulate(QUIET, 0).frames();
    for (int i = 20 * 64; i < 21 * 64; i++) {
      for (Samples frame : frames) {
        frame.set(i, Double.NaN);
      }
    }
    assertThat(solve(frames).quality().reason()).contains("pieces");
  }

  @Test
  void wrongFramesAreReported() {
    List<Samples> frames = new ArrayList<>(simulate(QUIET, 0).frames());
    Collections.rotate(frames, 4);
    assertThat(solve(frames).quality().reason()).contains("ramp along the row index");

    Collections.rotate(frames, 4);
    Samples third = frames.get(2);
    for (int i = 0; i < third.length(); i++) {
      third.set(i, 1.03 * third.get(i));
    }
    assertThat(solve(frames).quality().reason()).contains("exposure");

    frames.forEach(frame -> frame.fill(0));
    assertThatThrownBy(() -> solve(frames))
        .isInstanceOf(Rejection.class)
        .hasMessageContaining("no light");
  }

  private static Simulation simulate(Noise noise, long seed) {
    Simulator simulator = new Simulator(SETTINGS.setup(), null, noise, seed);
    ComplexSamples object = simulator.speckle(0).segment(0, (int) SHAPE.pixels(), Precision.DOUBLE);
    return simulator.expose(0, SHAPE, object).simulate(object, new Fourier());
  }

  private static Solution solve(List<Samples> frames) {
    return new SignalSolver(SETTINGS).solve(SHAPE, frames);
  }

  private static double error(Solution solution, Simulation simulation) {
    return Overlap.of(solution.values(), simulation.truth()).nmse();
  }
}
