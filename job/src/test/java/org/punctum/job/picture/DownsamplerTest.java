package org.punctum.job.picture;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.punctum.core.signal.Shape;

class DownsamplerTest {
  @Test
  void cellsAreMeansOfTheFiniteValuesAlsoAtRaggedEdges() {
    double[] values = {1, 2, 3, 4, Double.NaN, 6, 7, 8, Double.NaN};
    Downsampler shrinker = new Downsampler(new Shape(3, 3), 2);
    shrinker.add(0, values.length, i -> values[i]);
    assertThat(Arrays.stream(shrinker.means())).containsExactly(7 / 3.0, 4.5, 7.5, Double.NaN);
  }

  @Test
  void everyCellIsFilledHoweverTheSignalIsCut() {
    Random random = new Random(5);
    for (int trial = 0; trial < 200; trial++) {
      Shape shape = new Shape(1 + random.nextInt(60), 1 + random.nextInt(60));
      int side = 1 + random.nextInt(8);
      Downsampler whole = new Downsampler(shape, side);
      whole.add(0, (int) shape.pixels(), i -> i);
      Downsampler cut = new Downsampler(shape, side);
      for (int end = (int) shape.pixels(); end > 0; ) {
        int start = Math.max(0, end - 1 - random.nextInt(90));
        cut.add(start, end - start, i -> start + i);
        end = start;
      }
      assertThat(cut.means()).isEqualTo(whole.means()).hasSizeLessThanOrEqualTo(side * side);
      assertThat(Arrays.stream(cut.means())).noneMatch(mean -> mean.isNaN());
    }
  }
}
