package org.punctum.core.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.punctum.core.diagnostics.Residuals.Residual;
import org.punctum.core.optics.Optics;
import org.punctum.core.statistics.SampledBlock;
import org.punctum.core.statistics.SignalStatistics;

/**
 * Tells a mask over unlit pixels from dead pixels and gaps. All lose every value of a pixel, but
 * the mask either borders on the dark, or surrounds the lit pixels.
 */
final class MaskedPixels {
  /** The outline is the convex polygon with sides in so many directions. */
  private static final int DIRECTIONS = 16;

  private static final int FEWEST_SAMPLED = 8;

  private final long width;
  private final long[] empty;
  private final long[] lit;
  private final long[] dark;

  private MaskedPixels(SignalStatistics statistics, List<Residual> solved, double leastEnergy) {
    width = statistics.sampler().geometry().shape().width();
    empty =
        statistics.ordinary().stream()
            .filter(SampledBlock::empty)
            .mapToLong(SampledBlock::block)
            .toArray();
    lit = pixels(solved, residual -> residual.energy() > leastEnergy);
    dark = pixels(solved, residual -> residual.energy() <= leastEnergy);
  }

  /** Returns the number of unlit pixels that a mask has taken away. */
  static long count(SignalStatistics statistics, List<Residual> solved, double meanEnergy) {
    if (statistics.blocks().empty() == 0 || statistics.setup().optics() != Optics.REFERENCE) {
      return 0;
    }
    MaskedPixels mask = new MaskedPixels(statistics, solved, meanEnergy / 4);
    boolean judged = mask.empty.length >= FEWEST_SAMPLED && mask.lit.length >= FEWEST_SAMPLED;
    return judged && (mask.surroundsLight() || mask.bordersOnDark())
        ? statistics.blocks().empty()
        : 0;
  }

  /** Whether most of it lies outside the outline of the lit pixels, and on all four sides. */
  private boolean surroundsLight() {
    double[] reach = new double[DIRECTIONS];
    Arrays.setAll(
        reach, way -> Arrays.stream(lit).mapToDouble(one -> along(way, one)).max().orElseThrow());
    long[] outside = Arrays.stream(empty).filter(pixel -> beyond(reach, pixel)).toArray();
    double row = Arrays.stream(lit).mapToDouble(this::row).average().orElseThrow();
    double column = Arrays.stream(lit).mapToDouble(this::column).average().orElseThrow();
    long quadrants =
        Arrays.stream(outside)
            .map(pixel -> (row(pixel) > row ? 2 : 0) + (column(pixel) > column ? 1 : 0))
            .distinct()
            .count();
    return quadrants == 4 && 2 * outside.length > empty.length;
  }

  /** Whether nearly all of it is nearer to a dark pixel than to a lit one. */
  private boolean bordersOnDark() {
    return Arrays.stream(empty).filter(one -> distance(one, lit) < distance(one, dark)).count()
        <= empty.length / 10;
  }

  private boolean beyond(double[] reach, long pixel) {
    return IntStream.range(0, DIRECTIONS).anyMatch(way -> along(way, pixel) > reach[way] + 0.5);
  }

  /** The square of the distance to the nearest of some pixels. */
  private double distance(long pixel, long[] others) {
    double least = Double.POSITIVE_INFINITY;
    for (long other : others) {
      double down = row(other) - row(pixel);
      double across = column(other) - column(pixel);
      least = Math.min(least, down * down + across * across);
    }
    return least;
  }

  private double along(int direction, long pixel) {
    double angle = 2 * Math.PI * direction / DIRECTIONS;
    return Math.cos(angle) * column(pixel) + Math.sin(angle) * row(pixel);
  }

  private double row(long pixel) {
    return (double) Math.floorDiv(pixel, width);
  }

  private double column(long pixel) {
    return (double) (pixel % width);
  }

  private static long[] pixels(List<Residual> solved, Predicate<Residual> wanted) {
    return solved.stream().filter(wanted).mapToLong(one -> one.sample().block()).toArray();
  }
}
