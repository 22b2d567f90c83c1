package org.punctum.core.compare;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;

class OverlapTest {
  private static final int LENGTH = 20_000;

  /** The estimate is e^(0.7i)·x·(1 ± ε), so that its NMSE is ε². */
  @ParameterizedTest
  @CsvSource({"0.5,1", "1e-4,1e-200", "1e-9,1e200", "1e-13,1", "1e-14,1"})
  void measuresTinyErrorsAtAnyScaleWholeOrInPieces(double epsilon, double scale) {
    SplittableRandom random = new SplittableRandom(3);
    ComplexSamples truth = ComplexSamples.allocate(Precision.DOUBLE, LENGTH);
    ComplexSamples estimate = ComplexSamples.allocate(Precision.DOUBLE, LENGTH);
    for (int i = 0; i < LENGTH; i++) {
      double re = scale * random.nextDouble(-1, 1);
      double im = scale * random.nextDouble(-1, 1);
      double gain = random.nextBoolean() ? 1 + epsilon : 1 - epsilon;
      truth.set(i, re, im);
      estimate.set(
          i,
          gain * (re * Math.cos(0.7) - im * Math.sin(0.7)),
          gain * (re * Math.sin(0.7) + im * Math.cos(0.7)));
    }
    Overlap merged = Overlap.EMPTY;
    for (int at = 0; at < LENGTH; at += 100) {
      merged = merged.merge(Overlap.of(estimate, at, truth, at, 100));
    }
    assertThat(Overlap.of(estimate, truth).nmse())
        .isCloseTo(epsilon * epsilon, withinPercentage(1));
    assertThat(merged.nmse()).isCloseTo(epsilon * epsilon, withinPercentage(1));
    assertThat(Overlap.of(truth, truth).nmse()).isZero();
    assertThat(merged.phase()).isCloseTo(0.7, within(1e-12));
  }

  @Test
  void piecesShareOnePhase() {
    Overlap agreeing = Overlap.of(real(1), real(1));
    Overlap opposite = Overlap.of(real(-1), real(1));
    assertThat(opposite.nmse()).isZero();
    assertThat(agreeing.merge(opposite).nmse()).isCloseTo(2, within(1e-15));
  }

  @Test
  void scaleIsNotForgiven() {
    assertThat(Overlap.of(real(3, 6), real(1, 2)).nmse()).isCloseTo(4, within(1e-14));
    assertThat(Overlap.of(real(0, 0), real(1, 2)).nmse()).isEqualTo(1);
  }

  @Test
  void zeroTruthMatchesOnlyZeros() {
    Overlap stray = Overlap.of(real(1), real(0));
    assertThat(Overlap.of(real(0), real(0)).nmse()).isZero();
    assertThat(stray.nmse()).isInfinite();
    assertThat(stray.merge(Overlap.of(real(2), real(2))).nmse()).isEqualTo(0.25);
  }

  @Test
  void valuesThatAreNotFiniteGiveNaN() {
    Overlap good = Overlap.of(real(1), real(1));
    for (double bad : new double[] {Double.NaN, Double.POSITIVE_INFINITY}) {
      assertThat(good.merge(Overlap.of(real(1, bad), real(1, 1))).nmse()).isNaN();
      assertThat(good.merge(Overlap.of(real(1, 1), real(bad, 1))).nmse()).isNaN();
      assertThat(good.merge(Overlap.of(real(bad), real(0))).nmse()).isNaN();
    }
  }

  private static ComplexSamples real(double... values) {
    return ComplexSamples.of(values, new double[values.length]);
  }
}
