package org.punctum.job.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScaleTest {
  @ParameterizedTest
  @ValueSource(ints = {9, 100, 10_000})
  void aHotPixelAndLostValuesLeaveTheScaleAlone(int count) {
    double[] values = new Random(count).doubles(count).toArray();
    values[1] = 1e30;
    values[2] = Double.NaN;
    values[3] = Double.POSITIVE_INFINITY;
    assertThat(Scale.robust(values).high()).isBetween(0.5, 1.0);
  }

  @Test
  void aSparsePictureKeepsItsFewBrightPixelsButNotAHotOne() {
    double[] values = new double[10_000];
    values[5] = 3;
    assertThat(Scale.robust(values)).isEqualTo(new Scale(0, 3));
    values[6] = 1e9;
    assertThat(Scale.robust(values)).isEqualTo(new Scale(0, 3));
  }

  @Test
  void aFlatOrEmptyPictureStillHasColours() {
    assertThat(Scale.robust(new double[] {2, 2}).fromZero().fraction(2)).isEqualTo(1);
    assertThat(Scale.robust(new double[4]).fraction(0)).isZero();
    assertThat(Scale.robust(new double[] {Double.NaN})).isEqualTo(new Scale(0, 1));
  }

  @ParameterizedTest
  @CsvSource({"0.2,0", "0.9,0.9", "0.999999,0"})
  void onlyAFaintContrastInAmplitudeIsStretched(double darkest, double low) {
    assertThat(Heatmap.amplitude(2, new double[] {darkest, 1}).scale())
        .isEqualTo(new Scale(low, 1));
  }

  @ParameterizedTest
  @CsvSource({"0,0", "1234.5,1230", "0.012345,0.0123", "-2.5e-20,-2.5e-20", "999999,1e6"})
  void labelsHaveThreeDigits(double value, String label) {
    assertThat(Scale.label(value)).isEqualTo(label);
  }
}
