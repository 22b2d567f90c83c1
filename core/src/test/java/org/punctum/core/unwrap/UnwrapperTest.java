package org.punctum.core.unwrap;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Arrays;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

class UnwrapperTest {
  private static final int SIDE = 60;
  private static final Shape SQUARE = new Shape(SIDE, SIDE);

  @Test
  void smoothSurfacesOfAnyShapeAndScaleComeBackExactly() {
    Random random = new Random(1);
    for (int trial = 0; trial < 200; trial++) {
      Shape shape = new Shape(1 + random.nextInt(20), 1 + random.nextInt(20));
      double[] truth = surface(shape, random);
      ComplexSamples signal = signal(truth, Math.pow(10, random.nextInt(401) - 200));
      double[] found = Unwrapper.unwrap(shape, signal, null);
      assertMatches(found, truth, pixel -> true);
      assertThat(Arrays.stream(found).average().orElseThrow()).isBetween(-Math.PI, Math.PI);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, Double.NaN, Double.POSITIVE_INFINITY})
  void aThirdOfThePixelsMayBeLost(double lostValue) {
    Random random = new Random(2);
    double[] truth = surface(SQUARE, random);
    ComplexSamples signal = signal(truth, 1);
    boolean[] lost = new boolean[truth.length];
    for (int i = 0; i < lost.length; i++) {
      lost[i] = random.nextInt(3) == 0;
      if (lost[i]) {
        signal.set(i, lostValue, 0);
      }
    }
    double[] found = Unwrapper.unwrap(SQUARE, signal, null);
    assertMatches(found, truth, pixel -> !lost[pixel]);
    assertThat(IntStream.range(0, lost.length)).allMatch(i -> Double.isNaN(found[i]) == lost[i]);
  }

  @Test
  void detectorGapsWiderThanAFringeAreBridged() {
    double[] truth = new double[SIDE * SIDE];
    Arrays.setAll(truth, i -> 1.9 * (i % SIDE) - 1.3 * Math.floorDiv(i, SIDE));
    ComplexSamples signal = signal(truth, 1);
    IntPredicate gap = i -> i % SIDE / 6 == 4 || i / SIDE / 7 == 3;
    IntStream.range(0, truth.length).filter(gap).forEach(i -> signal.set(i, 0, 0));
    assertMatches(Unwrapper.unwrap(SQUARE, signal, null), truth, gap.negate());
  }

  @Test
  void aPatchOfNoiseDoesNotSpread() {
    Random random = new Random(3);
    double[] truth = surface(SQUARE, random);
    ComplexSamples signal = signal(truth, 1);
    IntPredicate patch = i -> Math.hypot(i % SIDE - 25, Math.floorDiv(i, SIDE) - 30) < 15;
    IntStream.range(0, truth.length)
        .filter(patch)
        .forEach(i -> signal.set(i, 0.1 * random.nextGaussian(), 0.1 * random.nextGaussian()));
    assertMatches(Unwrapper.unwrap(SQUARE, signal, null), truth, patch.negate());
  }

  /** The wall's phase is flat, so only its weakness or its variance can give it away. */
  @Test
  void thePathAvoidsAWallThatLooksSmoothButIsUnreliable() {
    double[] truth = new double[SIDE * SIDE];
    Arrays.setAll(truth, i -> 0.9 * (i % SIDE) + 0.3 * Math.sin(2.0 * i));
    IntPredicate wall = i -> i % SIDE / 10 == 3 && i / SIDE > 5;
    ComplexSamples faint = signal(truth, 1);
    ComplexSamples noisy = signal(truth, 1);
    double[] variance = new double[truth.length];
    Arrays.setAll(variance, i -> wall.test(i) ? 1e12 : 1);
    IntStream.range(0, truth.length).filter(wall).forEach(i -> faint.set(i, 1e-6, 0));
    IntStream.range(0, truth.length).filter(wall).forEach(i -> noisy.set(i, 1, 0));

    assertMatches(Unwrapper.unwrap(SQUARE, faint, null), truth, wall.negate());
    assertMatches(Unwrapper.unwrap(SQUARE, noisy, Samples.of(variance)), truth, wall.negate());
  }

  @Test
  void aSignalOfZerosHasNoPhase() {
    ComplexSamples zeros = ComplexSamples.allocate(Precision.FLOAT, 6);
    assertThat(Arrays.stream(Unwrapper.unwrap(new Shape(2, 3), zeros, null)))
        .hasSize(6)
        .allMatch(phase -> phase.isNaN());
  }

  /** A tilt and a few waves, together less than π a pixel. */
  private static double[] surface(Shape shape, Random random) {
    double[] c = random.doubles(4, -1, 1).toArray();
    double[] phase = new double[(int) shape.pixels()];
    for (int i = 0; i < phase.length; i++) {
      long x = i % shape.width();
      long y = i / shape.width();
      phase[i] = 2 * c[0] * x + 2 * c[1] * y + 9 * Math.sin(0.1 * (c[2] * x + c[3] * y));
    }
    return phase;
  }

  private static ComplexSamples signal(double[] phase, double amplitude) {
    return ComplexSamples.of(
        Arrays.stream(phase).map(angle -> amplitude * Math.cos(angle)).toArray(),
        Arrays.stream(phase).map(angle -> amplitude * Math.sin(angle)).toArray());
  }

  private static void assertMatches(double[] found, double[] truth, IntPredicate where) {
    double[] offsets =
        IntStream.range(0, truth.length)
            .filter(where)
            .mapToDouble(i -> (found[i] - truth[i]) / (2 * Math.PI))
            .toArray();
    for (double offset : offsets) {
      assertThat(offset).isCloseTo(Math.rint(offsets[0]), within(1e-12));
    }
  }
}
