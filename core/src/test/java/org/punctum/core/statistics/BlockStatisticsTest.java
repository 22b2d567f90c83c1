package org.punctum.core.statistics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

class BlockStatisticsTest {
  /** Doubles are examined block by block, and floats go through the fast loops. */
  @Test
  void floatsGiveWhatTheSameValuesGiveAsDoubles() {
    SplittableRandom random = new SplittableRandom(1);
    for (int trial = 0; trial < 200; trial++) {
      int blocks = random.nextInt(1, trial % 10 == 0 ? 100_000 : 3000);
      double scale = trial % 7 == 0 ? 1e34 : 1;
      double saturation = random.nextBoolean() ? Double.POSITIVE_INFINITY : 4000 * scale;
      List<Samples> floats = new ArrayList<>();
      List<Samples> doubles = new ArrayList<>();
      for (int masks = random.nextInt(3, 8); masks > 0; masks--) {
        Samples frame = Precision.FLOAT.allocate(blocks);
        for (int i = 0; i < blocks; i++) {
          double lost = random.nextBoolean() ? Double.NaN : Double.NEGATIVE_INFINITY;
          frame.set(
              i,
              random.nextInt(500) == 0
                  ? lost
                  : Math.scalb((double) random.nextInt(-50, 4096), Math.getExponent(scale)));
        }
        floats.add(frame);
        doubles.add(Samples.of(IntStream.range(0, blocks).mapToDouble(frame::get).toArray()));
      }
      BlockSampler sampler =
          new BlockSampler(
              Geometry.of(Setup.of(Ensemble.PSI, Optics.REFERENCE), Shape.line(blocks)));

      BlockStatistics fast = BlockStatistics.of(sampler, 0, floats, saturation);
      BlockStatistics plain = BlockStatistics.of(sampler, 0, doubles, saturation);

      assertThat(fast.damaged()).isEqualTo(plain.damaged());
      assertThat(fast.brightest())
          .extracting(SampledBlock::block)
          .isEqualTo(plain.brightest().stream().map(SampledBlock::block).toList());
      for (int m = 0; m < floats.size(); m++) {
        assertThat(fast.sums()[m]).isCloseTo(plain.sums()[m], withinPercentage(1e-4));
      }
    }
  }
}
