package org.punctum.core.solve;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.apache.commons.math3.complex.Complex;
import org.apache.commons.math3.complex.ComplexUtils;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.compare.Overlap;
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

/**
 * The tuned solvers against {@link PaperAlgorithm}, on noisy frames, where only the same algorithm
 * agrees.
 */
class PaperAlgorithmTest {
  @ParameterizedTest
  @CsvSource({"PSI, DOUBLE, 1e-22", "PSI, FLOAT, 1e-11", "PHI, DOUBLE, 1e-22", "PHI, FLOAT, 1e-11"})
  void theDefaultEstimatorIsThePapers(Ensemble ensemble, Precision precision, double nmse) {
    SplittableRandom random = new SplittableRandom(1);
    for (int seed = 0; seed < 30; seed++) {
      Shape shape = Shape.line(random.nextInt(20, 3000));
      Noise noise = new Noise.Gaussian(random.nextDouble(30, 60));
      Trial trial =
          Trial.of(
              new Simulator(Setup.of(ensemble, Optics.DIRECT), null, noise, seed),
              shape,
              precision);

      ComplexSamples expected = samples(PaperAlgorithm.reconstruct(ensemble, intensities(trial)));

      // The paper leaves the first entry's modulus open, since many blocks measure it.
      Overlap overlap = Overlap.of(solve(trial), 1, expected, 1, expected.length() - 1);
      assertThat(overlap.nmse()).isLessThan(nmse);
      assertThat(Math.abs(overlap.phase())).isLessThan(Math.sqrt(nmse));
    }
  }

  /** Section 3.2: the blocks hold x[0] and the spectrum, which the defining sum inverts. */
  @ParameterizedTest
  @CsvSource({"DOUBLE, 1e-22", "FLOAT, 1e-11"})
  void behindALensTheEntriesAreTheSpectrum(Precision precision, double nmse) {
    int height = 36;
    int width = 40;
    Trial trial =
        Trial.of(
            new Simulator(Trial.PSI_FOURIER, null, new Noise.Poisson(1000), 1),
            new Shape(height, width),
            precision);

    Complex[] entries = PaperAlgorithm.reconstruct(Ensemble.PSI, intensities(trial));
    Complex[] pixels = new Complex[height * width];
    Arrays.fill(pixels, Complex.ZERO);
    for (int n = 0; n < pixels.length; n++) {
      for (int k = 0; k < pixels.length; k++) {
        int rowTurns = k / width * (n / width);
        int columnTurns = k % width * (n % width);
        double angle = 2 * Math.PI * ((double) rowTurns / height + (double) columnTurns / width);
        pixels[n] =
            pixels[n].add(
                entries[k + 1].multiply(ComplexUtils.polar2Complex(1.0 / pixels.length, angle)));
      }
    }

    assertThat(Overlap.of(solve(trial), samples(pixels)).nmse()).isLessThan(nmse);
  }

  /** Faint fringes on a bright background, where floats have few digits to spare. */
  @ParameterizedTest
  @ValueSource(ints = {3, 4, 6, 13})
  void evenPhaseStepsGiveTheTextbookSum(int steps) {
    SplittableRandom random = new SplittableRandom(steps);
    int pixels = 2500;
    List<Samples> frames = new ArrayList<>();
    Complex[] expected = new Complex[pixels];
    Arrays.fill(expected, Complex.ZERO);
    for (int step = 0; step < steps; step++) {
      Samples frame = Precision.FLOAT.allocate(pixels);
      for (int i = 0; i < pixels; i++) {
        frame.set(i, 60_000 + random.nextInt(100));
        expected[i] =
            expected[i].add(
                ComplexUtils.polar2Complex(frame.get(i) / steps, 2 * Math.PI * step / steps));
      }
      frames.add(frame);
    }
    MaskSet masks =
        MaskSet.phaseSteps(
            IntStream.range(0, steps).mapToDouble(step -> 360.0 * step / steps).toArray());
    Trial trial =
        new Trial(
            Trial.PSI_REFERENCE.withMasks(masks), Shape.line(pixels), samples(expected), frames);

    Overlap overlap = Overlap.of(solve(trial), trial.truth());

    assertThat(overlap.nmse()).isLessThan(1e-13);
    assertThat(Math.abs(overlap.phase())).isLessThan(1e-6);
  }

  @ParameterizedTest
  @EnumSource
  void theOracleRecoversNoiselessSignals(Ensemble ensemble) {
    Trial trial = Trial.of(Setup.of(ensemble, Optics.DIRECT), Shape.line(50), Noise.NONE, 1);

    ComplexSamples solved = samples(PaperAlgorithm.reconstruct(ensemble, intensities(trial)));

    assertThat(Overlap.of(solved, trial.truth()).nmse()).isLessThan(1e-24);
  }

  private static ComplexSamples solve(Trial trial) {
    return trial.solution(SolverSettings.of(trial.setup(), Estimator.ALGEBRAIC)).values();
  }

  private static double[][] intensities(Trial trial) {
    return trial.frames().stream()
        .map(frame -> IntStream.range(0, frame.length()).mapToDouble(frame::get).toArray())
        .toArray(double[][]::new);
  }

  private static ComplexSamples samples(Complex[] values) {
    return ComplexSamples.of(
        Arrays.stream(values).mapToDouble(Complex::getReal).toArray(),
        Arrays.stream(values).mapToDouble(Complex::getImaginary).toArray());
  }
}
