package org.punctum.core.anchor;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.block.PartialFit;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.statistics.SampledBlock;
import org.punctum.core.statistics.SignalStatistics;

/**
 * The intensity r² of Ψ's anchor, and its standard error. Every block measures r² as its Q11, so
 * the mean of Q11 over the signal is almost free of noise.
 *
 * <p>If the anchor is much weaker than the entries, their noise hides it in that mean. Its
 * interference with them still shows, and r² = Σ|Q21|²/ΣQ22 is then the better estimate.
 */
public record PooledAnchor(double intensity, double error) {
  /** Blocks this many times brighter than the mean are left out of it: they would add noise. */
  private static final double TOO_BRIGHT = 16;

  /** An |Q21| below this many rounding errors of the values counts as zero. */
  private static final double ROUNDING_ERRORS = 16;

  /**
   * Returns what is left to find in each block, with the anchor if there is one. Throws a {@link
   * Rejection} if nothing interferes.
   *
   * @param assumed the noise that the estimator assumes, or null for the algebraic one
   */
  public static BlockModel blockModel(SignalStatistics statistics, @Nullable NoiseModel assumed) {
    Lifting lifting = statistics.lifting();
    Double given = statistics.setup().referenceIntensity();
    if (statistics.setup().ensemble() == Ensemble.PHI) {
      return new BlockModel(lifting, BlockModel.Unknowns.PAIR, 1, assumed);
    }
    if (lifting.masks().stepped()) {
      requireFringes(statistics);
      if (given == null) {
        return new BlockModel(lifting, BlockModel.Unknowns.PRODUCT, 1, assumed);
      }
    }
    double intensity = given != null ? given : of(statistics).intensity();
    return new BlockModel(lifting, BlockModel.Unknowns.ENTRY, intensity, assumed);
  }

  /** Pools Q11 over all blocks. The masks must measure it, which phase steps do not. */
  public static PooledAnchor of(SignalStatistics statistics) {
    Lifting lifting = statistics.lifting();
    Moments ordinary = Moments.of(lifting, statistics.ordinary());
    Moments seen = ordinary.plus(Moments.of(lifting, statistics.bright()));
    SignalStatistics.Mean mean =
        statistics.meanUpTo(TOO_BRIGHT * statistics.level() * lifting.count());
    if (mean.count() == 0 && seen.count == 0) {
      throw new Rejection(
          "no pixel has enough values left to measure the anchor; supply the lost frame, or give"
              + " `reference-intensity`");
    }
    double pooled = mean.count() > 0 ? lifting.part(Lifting.Q11, mean.values()) : seen.meanQ11();
    double count = mean.count() > 0 ? (double) mean.count() : seen.count;
    double rounding = statistics.blocks().rounding();
    double noise = ordinary.varianceOfQ11();
    double error = Math.sqrt(noise / count) + rounding * statistics.level();
    if (seen.count > 0 && !seen.interferes(rounding) && pooled < ROUNDING_ERRORS * error) {
      throw new Rejection(
          "the anchor is zero, so nothing interferes and no phase was measured; choose a bright"
              + " pixel as the anchor");
    }
    PooledAnchor byMean = new PooledAnchor(Math.max(pooled, error), error);
    boolean weak = ordinary.q22 > 10 * byMean.intensity * ordinary.count && ordinary.cross > 0;
    if (!weak || pooled > 100 * error) {
      return byMean;
    }
    PooledAnchor byInterference = byInterference(lifting, ordinary, noise);
    return byInterference.error < error ? byInterference : byMean;
  }

  /** Phase steps have no anchor to pool, but can lack interference all the same. */
  private static void requireFringes(SignalStatistics statistics) {
    Moments seen =
        Moments.of(statistics.lifting(), statistics.ordinary())
            .plus(Moments.of(statistics.lifting(), statistics.bright()));
    if (seen.count > 0 && !seen.interferes(statistics.blocks().rounding())) {
      throw new Rejection(
          "the frames do not change with the phase steps, so no phase was measured; check the"
              + " reference beam and the phase shifter");
    }
  }

  private static PooledAnchor byInterference(Lifting lifting, Moments moments, double noiseOfQ11) {
    double gain = lifting.noiseGain(Lifting.RE) + lifting.noiseGain(Lifting.IM);
    double bias = noiseOfQ11 * gain / lifting.noiseGain(Lifting.Q11);
    double cross = moments.cross / moments.count;
    double entry = moments.q22 / moments.count;
    double error = Math.sqrt(2 * bias * cross / moments.count) + bias / 2;
    return new PooledAnchor(Math.max(cross - bias, cross / 10) / entry, error / entry);
  }

  /** Sums over sampled blocks. */
  private record Moments(
      double count, double q11, double q11Squared, double q22, double cross, double traceSquared) {
    static Moments of(Lifting lifting, List<SampledBlock> samples) {
      PartialFit partial = PartialFit.free(lifting);
      double count = 0;
      double q11 = 0;
      double q11Squared = 0;
      double q22 = 0;
      double cross = 0;
      double traceSquared = 0;
      for (SampledBlock sample : samples) {
        BlockMatrix q =
            sample.complete() ? lifting.matrix(sample.values()) : partial.fit(sample.values());
        if (!q.lost()) {
          count++;
          q11 += q.q11();
          q11Squared += q.q11() * q.q11();
          q22 += q.q22();
          cross += q.cross();
          traceSquared += q.trace() * q.trace();
        }
      }
      return new Moments(count, q11, q11Squared, q22, cross, traceSquared);
    }

    Moments plus(Moments other) {
      return new Moments(
          count + other.count,
          q11 + other.q11,
          q11Squared + other.q11Squared,
          q22 + other.q22,
          cross + other.cross,
          traceSquared + other.traceSquared);
    }

    double meanQ11() {
      return q11 / count;
    }

    double varianceOfQ11() {
      return count > 1 ? Math.max(q11Squared - q11 * meanQ11(), 0) / (count - 1) : 0;
    }

    boolean interferes(double rounding) {
      return Math.sqrt(cross) > ROUNDING_ERRORS * rounding * Math.sqrt(traceSquared);
    }
  }
}
