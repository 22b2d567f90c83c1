package org.punctum.core.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ArctangentTest {
  @Test
  void agreesWithTheLibraryOnTheAxesAndAtAnyScale() {
    Random random = new Random(1);
    for (int trial = 0; trial < 100_000; trial++) {
      double scale = Math.pow(10, random.nextInt(201) - 100);
      double re = scale * (trial % 3 == 0 ? random.nextInt(3) - 1 : random.nextGaussian());
      double im =
          scale * (trial % 3 == 0 && re != 0 ? random.nextInt(3) - 1 : random.nextGaussian());
      assertThat(Arctangent.of(im, re)).isCloseTo(Math.atan2(im, re), within(1e-15));
    }
  }
}
