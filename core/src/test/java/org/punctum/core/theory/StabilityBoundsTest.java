package org.punctum.core.theory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.punctum.core.compare.Overlap;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.sdp.Hermitian;
import org.punctum.core.sdp.Signals;
import org.punctum.core.sdp.Tree;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SolverSettings;

class StabilityBoundsTest {
  private static final String FRAMES = "org.punctum.core.theory.TightFrameTest#frames";
  private static final TightFrame PAPER = TightFrame.paper();

  private final Random random = new Random(4);

  @ParameterizedTest
  @MethodSource(FRAMES)
  void theErrorOfQLiesBetweenItsBounds(TightFrame frame) {
    for (int trial = 0; trial < 1000; trial++) {
      double[] noise = Signals.noisy(new double[frame.vectors().count()], 1, random);
      assertThat(frame.lift(noise).norm())
          .isBetween(
              StabilityBounds.matrixErrorAtLeast(frame.order(), norm(noise)),
              StabilityBounds.matrixErrorAtMost(frame.order(), norm(noise)) + 1e-12);
    }
  }

  @ParameterizedTest
  @MethodSource(FRAMES)
  void bothAreAttainedAndThePrintedLowerOneFails(TightFrame frame) {
    double[] noise = new double[frame.vectors().count()];
    noise[0] = 1;
    noise[1] = -1;
    assertThat(frame.lift(noise).norm())
        .isCloseTo(StabilityBounds.matrixErrorAtMost(frame.order(), norm(noise)), within(1e-12));
    Arrays.fill(noise, 1);
    assertThat(frame.lift(noise).norm())
        .isCloseTo(StabilityBounds.matrixErrorAtLeast(frame.order(), norm(noise)), within(1e-12))
        .isLessThan(0.75 * norm(noise));
  }

  @ParameterizedTest
  @MethodSource(FRAMES)
  void theErrorOfABlockIsWithinItsBoundAtEveryScale(TightFrame frame) {
    double closest = 0;
    for (int trial = 0; trial < 5000; trial++) {
      double scale = logUniform(1e-3, 1e3);
      ComplexSamples block = scaled(Signals.gaussian(frame.order(), random), scale);
      double deviation = scale * scale * logUniform(1e-3, 10);
      Hermitian q =
          frame.lift(Signals.noisy(new double[frame.vectors().count()], deviation, random));
      double matrixError = Arrays.stream(q.eigenvalues()).map(Math::abs).max().orElseThrow();
      Overlap overlap = Overlap.of(q.addOuter(1, block).principalVector(), block);
      double bound = StabilityBounds.blockError(overlap.truthNorm(), matrixError);
      closest = Math.max(closest, overlap.errorNorm() / bound);
    }
    // To first order the worst error is ε/‖x‖, half the bound, and the trials come near that.
    assertThat(closest).isBetween(0.45, 1.0);
  }

  /** Here ‖x‖ ≥ 3ε, where the paper promises 2ε/‖x‖, but the noise swaps the eigenvalues. */
  @Test
  void thePrintedBranchFailsForAFaintBlock() {
    double epsilon = 0.0051;
    ComplexSamples block = Signals.real(0.1, 0);
    Hermitian q =
        new Hermitian(2)
            .addOuter(1, block)
            .addOuter(-epsilon, Signals.real(1, 0))
            .addOuter(epsilon, Signals.real(0, 1));
    assertThat(Overlap.of(q.principalVector(), block).errorNorm())
        .isGreaterThan(2 * epsilon / 0.1)
        .isLessThan(StabilityBounds.blockError(0.1, epsilon));
  }

  @Test
  void psiIsWithinItsBounds() {
    for (int trial = 0; trial < 100; trial++) {
      int length = 2 + random.nextInt(20);
      ComplexSamples signal = signal(length);
      double mu = Complex.at(signal, 0).modulus();
      double gamma = StabilityBounds.propagation(moduli(signal, 0, length).getMax(), mu);

      Outcome weak = simulate(Tree.STAR, signal, mu * mu * logUniform(1e-6, 0.03));
      assertThat(weak.error()).isLessThan(StabilityBounds.psiWeakNoise(mu, gamma, weak.energy()));
      Outcome strong = simulate(Tree.STAR, signal, mu * mu * logUniform(0.3, 100));
      assertThat(strong.error())
          .isLessThan(StabilityBounds.psiStrongNoise(length, gamma, strong.norm()));
    }
  }

  /** Short signals, since the bound grows so fast with N that it says nothing of long ones. */
  @Test
  void phiIsWithinItsBound() {
    for (int trial = 0; trial < 100; trial++) {
      int length = 3 + random.nextInt(6);
      ComplexSamples signal = signal(length);
      double mu = moduli(signal, 1, length - 1).getMin();
      double gamma = StabilityBounds.propagation(moduli(signal, 0, length).getMax(), mu);
      Outcome weak = simulate(Tree.PATH, signal, mu * mu * logUniform(1e-6, 0.03));
      assertThat(weak.error())
          .isLessThan(StabilityBounds.phiWeakNoise(length, mu, gamma, weak.energy()));
    }
  }

  @Test
  void phisConstantIsThePapersClosedForm() {
    assertThat(StabilityBounds.phiWeakNoise(32, 2, 0.5, 1)).isCloseTo(3 * 32 / 4.0, within(1e-12));
    for (double gamma : new double[] {0.2, 1, 3}) {
      double r = 2 * gamma;
      double closed = 6 / Math.pow(r - 1, 2) * (Math.pow(r, 20) - 20 * r + 19) / 19;
      assertThat(StabilityBounds.phiWeakNoise(20, 1, gamma, 1))
          .isCloseTo(closed, withinPercentage(1e-10));
    }
  }

  /** So the bounds and the experiments are about what {@code reconstruct} does by default. */
  @ParameterizedTest
  @EnumSource
  void theAlgebraicEstimatorIsThePapersAlgorithm(Tree tree) {
    Setup setup = Setup.of(tree == Tree.STAR ? Ensemble.PSI : Ensemble.PHI, Optics.DIRECT);
    double[] noisy =
        Signals.noisy(Signals.intensities(tree, Signals.gaussian(40, random)), 0.01, random);
    ComplexSamples ours =
        new SignalSolver(SolverSettings.of(setup, Estimator.ALGEBRAIC))
            .solve(Shape.line(40), Signals.frames(noisy, 4))
            .values();
    // The paper does not say which block gives the anchor's modulus, so entry 0 is left out.
    assertThat(Overlap.of(ours, 1, asPrinted(tree, noisy), 1, 39).nmse()).isLessThan(1e-24);
  }

  /** The means of ‖x − x̃‖², ‖ν‖² and ‖ν‖ over draws of the noise. */
  private record Outcome(double error, double energy, double norm) {}

  private Outcome simulate(Tree tree, ComplexSamples signal, double deviation) {
    double[] exact = Signals.intensities(tree, signal);
    int draws = 10;
    double error = 0;
    double energy = 0;
    double norm = 0;
    for (int draw = 0; draw < draws; draw++) {
      double[] noise = Signals.noisy(new double[exact.length], deviation, random);
      double[] noisy =
          IntStream.range(0, exact.length).mapToDouble(l -> exact[l] + noise[l]).toArray();
      ComplexSamples estimate = asPrinted(tree, noisy);
      error += Math.pow(Overlap.of(estimate, signal).errorNorm(), 2);
      energy += Math.pow(norm(noise), 2);
      norm += norm(noise);
    }
    return new Outcome(error / draws, energy / draws, norm / draws);
  }

  /** The paper's algorithm step by step: Q, its top eigenpair, and the shared entry's phase. */
  private static ComplexSamples asPrinted(Tree tree, double[] intensities) {
    List<Samples> frames = Signals.frames(intensities, 4);
    int blocks = frames.get(0).length();
    ComplexSamples signal = ComplexSamples.allocate(Precision.DOUBLE, blocks + 1);
    for (int block = 0; block < blocks; block++) {
      int at = block;
      ComplexSamples pair =
          PAPER
              .lift(frames.stream().mapToDouble(frame -> frame.get(at)).toArray())
              .principalVector();
      if (block == 0) {
        pair.copyTo(0, signal, 0, 1);
      }
      Complex turn = Complex.polar(1, Complex.at(signal, tree.parent(block)).argument());
      Complex entry = Complex.at(pair, 1).times(turn);
      signal.set(block + 1, entry.re(), entry.im());
    }
    return signal;
  }

  /** Of any scale. Half have entries of one modulus, for which the bounds are tightest. */
  private ComplexSamples signal(int length) {
    ComplexSamples signal = Signals.gaussian(length, random);
    if (random.nextBoolean()) {
      for (int n = 0; n < length; n++) {
        Complex unit = Complex.polar(1, Complex.at(signal, n).argument());
        signal.set(n, unit.re(), unit.im());
      }
    }
    return scaled(signal, logUniform(1e-3, 1e3));
  }

  private static ComplexSamples scaled(ComplexSamples signal, double factor) {
    for (int n = 0; n < signal.length(); n++) {
      signal.set(n, factor * signal.re().get(n), factor * signal.im().get(n));
    }
    return signal;
  }

  private static DoubleSummaryStatistics moduli(ComplexSamples signal, int from, int to) {
    return IntStream.range(from, to)
        .mapToDouble(n -> Complex.at(signal, n).modulus())
        .summaryStatistics();
  }

  private double logUniform(double least, double most) {
    return least * Math.pow(most / least, random.nextDouble());
  }

  private static double norm(double[] values) {
    return Math.sqrt(Arrays.stream(values).map(value -> value * value).sum());
  }
}
