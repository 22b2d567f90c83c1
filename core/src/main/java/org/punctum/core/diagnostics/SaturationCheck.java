package org.punctum.core.diagnostics;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.diagnostics.Residuals.Residual;
import org.punctum.core.statistics.SampledBlock;
import org.punctum.core.statistics.SignalStatistics;

/**
 * Tests for clipping, which leaves many values equal to the highest one, in blocks that do not fit.
 * Both signs are needed, because noiseless data and low counts also have equal values.
 */
final class SaturationCheck {
  /** A block that fits to within this share of its values has not been clipped to any effect. */
  private static final double LEAST_MISFIT = 0.02;

  private static final int PILE = 8;

  /** Without a misfit, a pile must hold this many values for each block. */
  private static final double LEAST_PILED = 0.02;

  /** With fewer sampled blocks, the noise is too poorly known to call any an outlier. */
  private static final int FEWEST_TO_JUDGE = 48;

  private SaturationCheck() {}

  static Optional<String> clipped(List<Residual> residuals) {
    List<double[]> blocks = new ArrayList<>(residuals.size());
    residuals.forEach(residual -> blocks.add(residual.sample().values()));
    Highest highest = Highest.below(Double.POSITIVE_INFINITY, blocks);
    if (highest.ties < 2) {
      return Optional.empty();
    }
    double peak = highest.value;
    Misfit top = Misfit.of(residuals, peak, true);
    Misfit rest = Misfit.of(residuals, peak, false);
    // The excess over what the rest would leave at this brightness if all its noise were photons'.
    double excess = top.variance() / rest.variance() / Math.max(1, top.level() / rest.level());
    boolean piled = highest.ties >= PILE && highest.ties > 3 * Highest.below(peak, blocks).ties;
    boolean standsOut = rest.freedom >= PILE && excess > 4 + 40 / top.freedom;
    if (!(Math.sqrt(top.variance()) > LEAST_MISFIT * top.level() && (piled || standsOut))) {
      return Optional.empty();
    }
    return Optional.of(reason(peak));
  }

  /**
   * Finds a pile at the ceiling without the residuals, which three steps do not have, and which are
   * zero where every frame is clipped. A noiseless flat area also makes a pile, but its blocks are
   * all alike.
   *
   * @param check has more lit pixels than the statistics, if the pupil is small
   */
  static Optional<String> piledUp(SignalStatistics statistics, @Nullable FringeCheck check) {
    if (!statistics.lifting().masks().stepped()) {
      return Optional.empty();
    }
    return piledUp(statistics.ordinary().stream().map(SampledBlock::values).toList())
        .or(() -> check == null ? Optional.empty() : piledUp(check.sample().brightest()));
  }

  private static Optional<String> piledUp(List<double[]> blocks) {
    Highest highest = Highest.below(Double.POSITIVE_INFINITY, blocks);
    int next = Highest.below(highest.value, blocks).ties;
    if (highest.ties < Math.max(PILE + 5 * next, LEAST_PILED * blocks.size())) {
      return Optional.empty();
    }
    List<double[]> reaching = blocks.stream().filter(b -> reaches(b, highest.value)).toList();
    long kinds = reaching.stream().map(Arrays::toString).distinct().limit(2 * PILE).count();
    boolean blank =
        reaching.stream().anyMatch(b -> Arrays.stream(b).allMatch(v -> v == highest.value));
    boolean ceiling = Long.bitCount((long) highest.value + 1) == 1 && highest.value >= 255;
    return kinds >= Math.min(2 * PILE, reaching.size() * 3 / 4 + 1) || (blank && ceiling)
        ? Optional.of(reason(highest.value))
        : Optional.empty();
  }

  private static boolean reaches(double[] values, double peak) {
    return Arrays.stream(values).anyMatch(value -> value == peak);
  }

  private static String reason(double peak) {
    return "saturation: values pile up at "
        + new BigDecimal(peak).round(new MathContext(7)).stripTrailingZeros().toPlainString()
        + ", where they are clipped; give a `saturation` just below that, or shorten the exposure";
  }

  /** Flat-field correction spreads the clipped values, which then show only as outliers. */
  static Optional<String> brightOutliers(
      Residuals residuals, NoiseModel outlierNoise, double totalError) {
    if (residuals.ordinaryCount() < FEWEST_TO_JUDGE) {
      return Optional.empty();
    }
    double error = 0;
    for (Residual residual : residuals.bright()) {
      if (residual.outlier(outlierNoise) && residual.relativeMisfit() > LEAST_MISFIT) {
        error +=
            residual
                .entryVariance()
                .variance(NoiseModel.gaussian(residual.squares() / residual.freedom()));
      }
    }
    return error > totalError / 2
        ? Optional.of(
            "the brightest pixels do not fit, and cause most of the error: saturation or hot"
                + " pixels; give `saturation`, or a pixel mask when ingesting")
        : Optional.empty();
  }

  /** A value, and how many of the sampled blocks' values equal it. */
  private record Highest(double value, int ties) {
    static Highest below(double limit, List<double[]> blocks) {
      double highest = Double.NEGATIVE_INFINITY;
      int ties = 0;
      for (double[] values : blocks) {
        for (double value : values) {
          if (value >= highest && value < limit) {
            ties = value == highest ? ties + 1 : 1;
            highest = value;
          }
        }
      }
      return new Highest(highest, ties);
    }
  }

  /** Sums over the sampled blocks that reach the peak, or over those that do not. */
  private record Misfit(double squares, double freedom, double load) {
    static Misfit of(List<Residual> residuals, double peak, boolean reaching) {
      double squares = 0;
      double freedom = 0;
      double load = 0;
      for (Residual residual : residuals) {
        if (reaches(residual.sample().values(), peak) == reaching) {
          squares += residual.squares();
          freedom += residual.freedom();
          load += residual.freedom() * residual.sample().brightness() / residual.trend().length;
        }
      }
      return new Misfit(squares, freedom, load);
    }

    double variance() {
      return squares / freedom;
    }

    double level() {
      return load / freedom;
    }
  }
}
