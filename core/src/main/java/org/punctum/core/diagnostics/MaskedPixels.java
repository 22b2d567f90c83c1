package org.punctum.core.diagnostics;

import java.util.Arrays;
import java.util.List;
import org.punctum.core.diagnostics.Residuals.Residual;
import org.punctum.core.optics.Optics;
import org.punctum.core.statistics.SampledBlock;
import org.punctum.core.statistics.SignalStatistics;

/**
 * Tells a mask around a pupil from dead pixels and gaps. Both lose every value of a pixel, but the
 * mask lies mostly outside the outline of the lit pixels, and hides no light.
 */
final class MaskedPixels {
  /** The outline is the convex polygon with sides in so many directions. */
  private static final int DIRECTIONS = 16;

  private static final int FEWEST_SAMPLED = 8;

  private final long width;
  private final double[] reach = new double[DIRECTIONS];

  private MaskedPixels(long width) {
    this.width = width;
    Arrays.fill(reach, Double.NEGATIVE_INFINITY);
  }

  /** Returns the number of pixels that a mask around the lit ones has taken away. */
  static long count(SignalStatistics statistics, List<Residual> solved, double meanEnergy) {
    if (statistics.blocks().empty() == 0 || statistics.setup().optics() != Optics.REFERENCE) {
      return 0;
    }
    MaskedPixels outline = new MaskedPixels(statistics.sampler().geometry().shape().width());
    solved.stream()
        .filter(residual -> residual.energy() > meanEnergy / 4)
        .forEach(residual -> outline.include(residual.sample().block()));
    List<SampledBlock> empty = statistics.ordinary().stream().filter(SampledBlock::empty).toList();
    long outside = empty.stream().filter(sample -> !outline.contains(sample.block())).count();
    return outside >= FEWEST_SAMPLED && 2 * outside > empty.size()
        ? statistics.blocks().empty()
        : 0;
  }

  private void include(long pixel) {
    Arrays.setAll(reach, direction -> Math.max(reach[direction], along(direction, pixel)));
  }

  private boolean contains(long pixel) {
    for (int direction = 0; direction < DIRECTIONS; direction++) {
      if (along(direction, pixel) > reach[direction] + 0.5) {
        return false;
      }
    }
    return true;
  }

  private double along(int direction, long pixel) {
    double angle = 2 * Math.PI * direction / DIRECTIONS;
    long row = pixel / width;
    return Math.cos(angle) * (double) (pixel % width) + Math.sin(angle) * (double) row;
  }
}
