package org.punctum.core.diagnostics;

import java.io.Serializable;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.anchor.PooledAnchor;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.statistics.BlockStatistics;
import org.punctum.core.statistics.SignalStatistics;

/**
 * The noise in a signal's frames, the error that it will cause, and any fault of the model. All of
 * it comes from the statistics, so it is known before any entry is solved.
 *
 * @param noise as measured, whatever the estimator assumes
 * @param level the typical magnitude of one value
 * @param rounding the relative rounding error of one value
 * @param damaged the number of blocks that lost a value
 * @param fault the likeliest reason why the model does not fit, or null if it does
 */
public record Diagnostics(
    NoiseModel noise,
    double level,
    double rounding,
    long damaged,
    ErrorBudget budget,
    @Nullable String fault)
    implements Serializable {

  public static Diagnostics of(SignalStatistics statistics, BlockModel model) {
    BlockStatistics blocks = statistics.blocks();
    Residuals residuals = Residuals.of(statistics, model);
    NoiseModel noise = NoiseFit.of(residuals, model.weighting().slope() > 0);
    BlockModel linearised = model.linearisedFor(noise);
    if (!linearised.equals(model)) {
      residuals = Residuals.of(statistics, linearised);
    }
    ErrorBudget budget = ErrorBudget.of(statistics, residuals, noise);
    double error = budget.total(blocks.count()).error();
    Optional<String> fault = diagnose(statistics, model, residuals, noise, error);
    return new Diagnostics(
        noise, statistics.level(), blocks.rounding(), blocks.damaged(), budget, fault.orElse(null));
  }

  /** The root-mean-square noise of one value. */
  public double noiseLevel() {
    return Math.sqrt(noise.variance(level));
  }

  /** One fault can fail several tests, so they run from the most specific to the least. */
  private static Optional<String> diagnose(
      SignalStatistics statistics,
      BlockModel model,
      Residuals residuals,
      NoiseModel noise,
      double error) {
    NoiseModel outlierNoise = NoiseFit.withMinimum(noise, statistics.level());

    StructureCheck structure = new StructureCheck(statistics);
    return structure
        .wrongEnsembleOrOrder()
        .or(() -> SaturationCheck.clipped(residuals.all()))
        .or(() -> wrongReference(statistics))
        .or(new FrameErrorCheck(statistics, model, residuals.all(), outlierNoise)::fault)
        .or(() -> SaturationCheck.brightOutliers(residuals, outlierNoise, error))
        .or(structure::unexplained);
  }

  private static Optional<String> wrongReference(SignalStatistics statistics) {
    Double given = statistics.setup().referenceIntensity();
    if (given == null
        || statistics.lifting().masks().stepped()
        || statistics.blocks().complete() < 16) {
      return Optional.empty();
    }
    PooledAnchor measured = PooledAnchor.of(statistics);
    return Math.abs(measured.intensity() - given) > 0.05 * given + 5 * measured.error()
        ? Optional.of(
            String.format(
                Locale.ROOT,
                "the frames show a reference intensity of %.4g, not the %.4g that was given; leave"
                    + " out `reference-intensity`",
                measured.intensity(),
                given))
        : Optional.empty();
  }
}
