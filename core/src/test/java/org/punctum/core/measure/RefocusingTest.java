package org.punctum.core.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.DoubleBinaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;

/** Lengths are in pixels. */
class RefocusingTest {
  private static final double WAVELENGTH = 0.2;
  private static final double K = 2 * Math.PI / WAVELENGTH;
  private static final double WAIST = 5;
  private static final double RAYLEIGH = Math.PI * WAIST * WAIST / WAVELENGTH;
  private static final Shape SHAPE = new Shape(75, 90);

  @ParameterizedTest
  @ValueSource(doubles = {-1.5, 0.3, 1})
  void aGaussianBeamFollowsItsFormula(double ranges) {
    ComplexField found =
        new AngularSpectrum(beam(0, 0), WAVELENGTH, 1).propagated(ranges * RAYLEIGH);
    // The formula is paraxial, which is good to about 1/(k·waist)² for each Rayleigh range.
    assertThat(largestError(found, beam(ranges * RAYLEIGH, 0))).isLessThan(1e-4);
  }

  @Test
  void aBeamThatLeavesTheFieldDoesNotComeBackFromTheOtherSide() {
    double slope = 2;
    for (double walk : new double[] {90, 180}) {
      ComplexField found =
          new AngularSpectrum(beam(0, slope), WAVELENGTH, 1).propagated(walk * K / slope);
      assertThat(largestError(found, Fields.of(SHAPE, (row, column) -> 0, (row, column) -> 0)))
          .isLessThan(0.02);
    }
  }

  @Test
  void aTiltedPlaneWaveStaysOne() {
    double distance = 50;
    double kz = Math.sqrt(K * K - 0.4 * 0.4 - 0.7 * 0.7);
    ComplexField wave = Fields.ofPhase(SHAPE, (row, column) -> 0.4 * row - 0.7 * column);
    assertThat(
            largestError(
                new AngularSpectrum(wave, WAVELENGTH, 1).propagated(distance),
                Fields.ofPhase(SHAPE, (row, column) -> 0.4 * row - 0.7 * column + kz * distance)))
        .isLessThan(0.03);
  }

  @ParameterizedTest
  @CsvSource({"true, AUTO, 120", "true, AMPLITUDE, -70", "false, AUTO, -120", "false, PHASE, 70"})
  void autofocusFindsAnObjectInUnevenLight(
      boolean absorbs, Refocusing.Subject subject, double away) {
    ComplexField object =
        Fields.of(
            SHAPE,
            (row, column) ->
                Math.exp(-Math.pow(Math.hypot(row - 37, column - 45) / 50, 2))
                    * (1 - (absorbs ? 0.8 : 0) * spots(row, column)),
            (row, column) -> absorbs ? 0 : spots(row, column));
    ComplexField blurred =
        Fields.noisy(
            new AngularSpectrum(object, WAVELENGTH, 1).propagated(away), 1e-4, new Random(1));
    Refocusing.Refocused found = refocus(blurred, null, subject);
    assertThat(found.distance()).isCloseTo(-away, within(5.0));
    assertThat(found.doubt()).isNull();
    assertThat(refocus(blurred, new Refocusing.Range(-10, 10), subject).doubt())
        .contains("refocus-range");
  }

  @Test
  void noiseHasNoFocusAndTooLongAWayIsDoubted() {
    ComplexField noise =
        Fields.noisy(Fields.ofPhase(SHAPE, (row, column) -> 0), 0.01, new Random(2));
    assertThat(refocus(noise, null, Refocusing.Subject.AUTO).doubt()).contains("no distinct focus");
    assertThat(refocus(noise, new Refocusing.Range(1e5, 1e5), Refocusing.Subject.AUTO).doubt())
        .contains("unit");
  }

  private static Refocusing.Refocused refocus(
      ComplexField field, Refocusing.Range range, Refocusing.Subject subject) {
    return new Refocusing(WAVELENGTH, 1, range, subject).apply(field, Pupil.whole(SHAPE).inside());
  }

  private static double spots(double row, double column) {
    return Math.exp(-Math.pow(Math.hypot(row - 30, column - 35) / 4, 4))
        + Math.exp(-Math.pow(Math.hypot(row - 45, column - 55) / 6, 4));
  }

  private static ComplexField beam(double z, double slope) {
    double spread = 1 + z * z / (RAYLEIGH * RAYLEIGH);
    DoubleBinaryOperator squared =
        (row, column) -> (row - 37) * (row - 37) + (column - 45) * (column - 45);
    return Fields.of(
        SHAPE,
        (row, column) ->
            Math.exp(-squared.applyAsDouble(row, column) / (WAIST * WAIST * spread))
                / Math.sqrt(spread),
        (row, column) ->
            K * z
                + K * squared.applyAsDouble(row, column) * z / (2 * (z * z + RAYLEIGH * RAYLEIGH))
                - Math.atan(z / RAYLEIGH)
                + slope * column);
  }

  private static double largestError(ComplexField found, ComplexField truth) {
    ComplexSamples a = found.values();
    ComplexSamples b = truth.values();
    return IntStream.range(0, a.length())
        .mapToDouble(i -> Math.hypot(a.re().get(i) - b.re().get(i), a.im().get(i) - b.im().get(i)))
        .max()
        .orElseThrow();
  }
}
