package org.punctum.core.audit;

import java.util.List;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.PartialFit;
import org.punctum.core.contract.Rejection;

/**
 * The intensity r² of Ψ's anchor, which is the mean of Q11, and its standard error.
 *
 * <p>An anchor much weaker than the entries drowns in that mean, yet shows in its interference with
 * them. Then r² = Σ|Q21|²/ΣQ22 is the better estimate.
 */
record PooledAnchor(double intensity, double error) {
  /** Blocks this many times brighter than the mean bring more noise than they are worth. */
  private static final double OUTSTANDING = 16;

  /** Interference within so many roundings of the values is none. */
  private static final double ROUNDINGS = 16;

  static PooledAnchor of(Evidence evidence) {
    Lifting lifting = evidence.lifting();
    Moments ordinary = Moments.of(lifting, evidence.ordinary());
    Moments seen = ordinary.plus(Moments.of(lifting, evidence.bright()));
    Evidence.Mean mean = evidence.meanUpTo(OUTSTANDING * evidence.level() * lifting.count());
    if (mean.count() == 0 && seen.count == 0) {
      throw new Rejection(
          "no pixel has enough values left to measure the anchor; supply the lost frame, or give"
              + " --reference-intensity");
    }
    double pooled = mean.count() > 0 ? lifting.part(Lifting.Q11, mean.values()) : seen.meanQ11();
    double count = mean.count() > 0 ? (double) mean.count() : seen.count;
    double rounding = evidence.census().rounding();
    double noise = ordinary.varianceOfQ11();
    double error = Math.sqrt(noise / count) + rounding * evidence.level();
    if (seen.count > 0 && !seen.interferes(rounding) && pooled < ROUNDINGS * error) {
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
  static void requireFringes(Evidence evidence) {
    Moments seen =
        Moments.of(evidence.lifting(), evidence.ordinary())
            .plus(Moments.of(evidence.lifting(), evidence.bright()));
    if (seen.count > 0 && !seen.interferes(evidence.census().rounding())) {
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

  /** Sums over witnesses. */
  private record Moments(
      double count, double q11, double q11Squared, double q22, double cross, double traceSquared) {
    static Moments of(Lifting lifting, List<Witness> witnesses) {
      PartialFit partial = PartialFit.free(lifting);
      double count = 0;
      double q11 = 0;
      double q11Squared = 0;
      double q22 = 0;
      double cross = 0;
      double traceSquared = 0;
      for (Witness witness : witnesses) {
        BlockMatrix q =
            witness.complete() ? lifting.matrix(witness.values()) : partial.fit(witness.values());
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
      return Math.sqrt(cross) > ROUNDINGS * rounding * Math.sqrt(traceSquared);
    }
  }
}
