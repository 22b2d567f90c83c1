package org.punctum.datasets.detector.correction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.Random;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.punctum.core.signal.FloatScan;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;

class CorrectorTest {
  private static final int SIDE = 40;

  private final Random random = new Random(1);

  @ParameterizedTest
  @EnumSource
  void anyStripFollowsTheFormulaAndCountsItsLostValues(Precision precision) {
    Samples dark = draw(precision, SIDE * SIDE, 0.01, () -> random.nextInt(20));
    Samples factor = draw(precision, SIDE * SIDE, 0.01, () -> 0.5 + random.nextDouble());
    Corrector corrector = new Corrector(new PixelResponse(SIDE, dark, factor));
    for (int trial = 0; trial < 200; trial++) {
      int top = random.nextInt(SIDE);
      int left = trial % 2 * random.nextInt(SIDE);
      int width = left == 0 ? SIDE : 1 + random.nextInt(SIDE - left);
      Region strip = new Region(top, left, 1 + random.nextInt(SIDE - top), width);
      Samples raw =
          draw(precision, (int) strip.pixels(), trial % 5 / 4.0, () -> random.nextInt(40));
      Samples values = raw.slice(0, raw.length());

      corrector.correct(strip, 0.3, values);
      int lost = new FloatScan(FrameStack.STRIP).countNan(values, (int) strip.pixels());

      int expectedLost = 0;
      for (int i = 0; i < raw.length(); i++) {
        int pixel = (top + i / width) * SIDE + left + i % width;
        double expected = (raw.get(i) - dark.get(pixel)) * factor.get(pixel) * 0.3;
        assertThat(values.get(i)).isCloseTo(expected, withinPercentage(3e-5));
        expectedLost += Double.isNaN(expected) ? 1 : 0;
      }
      assertThat(lost).isEqualTo(expectedLost);
    }
  }

  private Samples draw(Precision precision, int count, double lostShare, DoubleSupplier value) {
    Samples samples = precision.allocate(count);
    for (int i = 0; i < count; i++) {
      samples.set(i, random.nextDouble() < lostShare ? Double.NaN : value.getAsDouble());
    }
    return samples;
  }
}
