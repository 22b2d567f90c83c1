package org.punctum.core.fourier;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.testkit.DirectDft;

class FourierTest {
  private final Fourier fourier = new Fourier();

  @ParameterizedTest
  @CsvSource({
    "1,1", "1,2", "2,1", "1,512", "1,1009", "223,3", "64,128", "140,140", "75,270", "94,251",
    "33,257", "32,600", "1030,33"
  })
  void agreesWithTheDefiningSum(int height, int width) {
    check(new Shape(height, width), 1);
  }

  @Test
  void oneInstanceServesManyShapes() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 40; trial++) {
      check(new Shape(random.nextInt(1, 80), random.nextInt(1, 80)), 1);
    }
  }

  @ParameterizedTest
  @ValueSource(doubles = {1e-30, 1e30})
  void extremeScalesSurviveInFloats(double scale) {
    check(new Shape(64, 48), scale);
    check(new Shape(3, 227), scale);
  }

  @Test
  void refusesTooFewValues() {
    ComplexSamples values = ComplexSamples.allocate(Precision.FLOAT, 5);
    assertThatIllegalArgumentException().isThrownBy(() -> fourier.forward(new Shape(2, 3), values));
  }

  private void check(Shape shape, double scale) {
    for (Precision precision : Precision.values()) {
      for (Direction direction : Direction.values()) {
        int height = (int) shape.height();
        int width = (int) shape.width();
        double[][] input = DirectDft.random(height, width, scale, precision == Precision.FLOAT);
        double[][] expected = DirectDft.of(direction == Direction.FORWARD, height, width, input);
        ComplexSamples values = ComplexSamples.allocate(precision, height * width);
        ComplexSamples.of(input[0], input[1]).copyTo(0, values, 0, values.length());
        fourier.transform(direction, shape, values);
        assertThat(DirectDft.relativeError(values.re()::get, values.im()::get, expected))
            .as("%s %s %s", direction, precision, shape)
            .isLessThan(DirectDft.tolerance(precision == Precision.FLOAT));
      }
    }
  }
}
