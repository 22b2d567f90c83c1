package org.punctum.job.picture;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ColourMapTest {
  @ParameterizedTest
  @EnumSource(names = {"GREY", "OCEAN", "EMBER"})
  void lightnessRisesEvenly(ColourMap map) {
    for (int step = 1; step < 10; step++) {
      assertThat(lightness(map.rgb((step + 1) / 10.0)) - lightness(map.rgb(step / 10.0)))
          .isBetween(7.0, 12.0);
    }
  }

  @Test
  void theCyclicMapClosesAndTellsTheSignOfAPhase() {
    assertThat(ColourMap.CYCLIC.rgb(0)).isEqualTo(ColourMap.CYCLIC.rgb(1));
    int negative = ColourMap.CYCLIC.rgb(0.25);
    int positive = ColourMap.CYCLIC.rgb(0.75);
    assertThat(negative & 0xFF).isGreaterThan((negative >> 16) + 80);
    assertThat(positive >> 16).isGreaterThan((positive & 0xFF) + 80);
  }

  /** CIE L*, a measure that the maps were not built with. */
  private static double lightness(int rgb) {
    double luminance =
        0.2126 * linear(rgb >> 16) + 0.7152 * linear(rgb >> 8 & 0xFF) + 0.0722 * linear(rgb & 0xFF);
    return 116 * Math.cbrt(luminance) - 16;
  }

  private static double linear(int channel) {
    double value = channel / 255.0;
    return value <= 0.04045 ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4);
  }
}
