package org.punctum.core.optics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Shape;

class GeometryTest {
  @Test
  void centeredFramesAreShiftedAsNumPyShiftsThem() {
    Geometry geometry = Geometry.of(centered(Ensemble.PSI), new Shape(3, 5));
    // numpy.fft.fftshift(numpy.arange(15).reshape(3, 5))
    assertThat(LongStream.range(0, 15).map(geometry.blockOfPosition()::apply))
        .containsExactly(13L, 14L, 10L, 11L, 12L, 3L, 4L, 0L, 1L, 2L, 8L, 9L, 5L, 6L, 7L);
  }

  @Test
  void phiWalksAlongTheDiagonal() {
    Geometry geometry = Geometry.of(Setup.of(Ensemble.PHI, Optics.FOURIER), new Shape(2, 3));
    assertThat(LongStream.range(0, 6).map(geometry.positionOfEntry()::apply))
        .containsExactly(0L, 4L, 2L, 3L, 1L, 5L);
  }

  @Test
  void blocksAndPositionsAreInverseUpToTheLimitOfSize() {
    SplittableRandom random = new SplittableRandom(1);
    long[][] sides = {
      {1, 7}, {7, 1}, {15, 16}, {16, 15}, {3, 1L << 38}, {1L << 38, 3}, {1048575, 1048576}
    };
    for (long[] side : sides) {
      for (Ensemble ensemble : Ensemble.values()) {
        Geometry geometry = Geometry.of(centered(ensemble), new Shape(side[0], side[1]));
        for (long block : random.longs(200, 0, geometry.blocks()).toArray()) {
          long position = geometry.positionOfBlock().apply(block);
          assertThat(position).isBetween(0L, geometry.blocks() - 1);
          assertThat(geometry.blockOfPosition().apply(position)).isEqualTo(block);
        }
      }
    }
  }

  @Test
  void impossibleShapesAreRejectedWithTheReason() {
    assertRejected(centered(Ensemble.PHI), new Shape(12, 18), "common factor 6");
    assertRejected(Setup.of(Ensemble.PSI, Optics.DIRECT), Shape.line(1), "one pixel");
    assertRejected(
        new Setup(Ensemble.PSI, Optics.FOURIER, 6, false, MaskSet.paper(), null),
        new Shape(2, 3),
        "the anchor 6 lies outside");
  }

  private static void assertRejected(Setup setup, Shape shape, String reason) {
    assertThatThrownBy(() -> Geometry.of(setup, shape))
        .isInstanceOf(Rejection.class)
        .hasMessageContaining(reason);
  }

  private static Setup centered(Ensemble ensemble) {
    return new Setup(ensemble, Optics.FOURIER, 0, true, MaskSet.paper(), null);
  }
}
