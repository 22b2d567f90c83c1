package org.punctum.core.solve;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.punctum.core.compare.Overlap;
import org.punctum.core.optics.Geometry;
import org.punctum.core.sdp.SdpEstimator;
import org.punctum.core.sdp.SdpReport;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * Replaces a maximum-likelihood solution by the semidefinite program's. An efficient estimator's
 * error is uncorrelated with its difference from any other (Hausman, Econometrica 46, 1978), so the
 * program's predicted error is the likelihood's plus the distance between the two.
 */
record SdpSolver(SolverSettings settings, Geometry geometry) {
  /** A solution that leaves more of its trace than this outside the signal is degraded. */
  private static final double FAR_FROM_RANK_ONE = 0.25;

  /** Overwrites the entries, raises their variance to match, and returns the new quality. */
  Quality replace(Tile tile, ComplexSamples entries, @Nullable Samples variance, Quality likely) {
    tile.frames().forEach(this::loseSaturated);
    Double given = settings.noiseLevel();
    SdpEstimator.Estimate estimate =
        SdpEstimator.solve(geometry, tile.frames(), given != null ? given : likely.noiseLevel());
    Overlap overlap = Overlap.of(estimate.entries(), entries);
    estimate.entries().copyTo(0, entries, 0, entries.length());
    double pixels = entries.length();
    double added =
        overlap.errorNorm()
            * overlap.errorNorm()
            / (geometry.spectral() ? pixels * pixels : pixels);
    for (int i = 0; variance != null && i < variance.length(); i++) {
      variance.set(i, variance.get(i) + added);
    }
    List<String> reasons = reasons(likely, estimate.report());
    return new Quality(
        reasons.isEmpty() ? Status.OK : Status.DEGRADED,
        Assessment.joined(reasons),
        estimate.anchorAmplitude(),
        likely.noiseLevel(),
        likely.predictedNmse() + Math.min(overlap.nmse(), 2),
        likely.pixelVariance() + added,
        likely.lostPixels(),
        likely.repairedPixels(),
        likely.phaseSteps(),
        estimate.report(),
        likely.unchecked(),
        null,
        null,
        null);
  }

  private static List<String> reasons(Quality likely, SdpReport report) {
    List<String> reasons = new ArrayList<>();
    if (likely.reason() != null) {
      reasons.add(likely.reason());
    }
    if (!report.converged()) {
      reasons.add(report.describe());
    } else if (report.rankOneDistance() > FAR_FROM_RANK_ONE) {
      reasons.add(
          String.format(
              Locale.ROOT,
              "the semidefinite solution is far from rank one: the signal leaves out %.0f%% of its"
                  + " trace; use `estimator ml`",
              100 * report.rankOneDistance()));
    }
    return reasons;
  }

  private void loseSaturated(Samples frame) {
    for (int i = 0; i < frame.length(); i++) {
      if (frame.get(i) > settings.saturation()) {
        frame.set(i, Double.NaN);
      }
    }
  }
}
