package org.punctum.core.diagnostics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.punctum.core.anchor.PooledAnchor;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.fringe.FrameModel;
import org.punctum.core.signal.Shape;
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
 * @param masked the number of those that a mask over unlit pixels has taken away
 * @param fault the likeliest reason why the model does not fit, or null if it does
 */
public record Diagnostics(
    NoiseModel noise,
    double level,
    double rounding,
    long damaged,
    long masked,
    ErrorBudget budget,
    @Nullable String fault,
    List<Unchecked> unchecked,
    FringeFindings fringes)
    implements Serializable {

  /**
   * Diagnoses a signal.
   *
   * @param check present for phase steps of a reference beam
   */
  public static Diagnostics of(
      SignalStatistics statistics, BlockModel model, @Nullable FringeCheck check) {
    BlockStatistics blocks = statistics.blocks();
    boolean photons = model.weighting().slope() > 0;
    Residuals residuals = Residuals.of(statistics, model);
    NoiseModel noise = NoiseFit.of(residuals, photons);
    BlockModel linearised = model.linearisedFor(noise);
    if (!linearised.equals(model)) {
      residuals = Residuals.of(statistics, linearised);
    }
    FrameModel calibration = null;
    if (check != null && check.fit() != null && check.misfit()) {
      // What the fit explains is not noise.
      Shape shape = check.sample().shape();
      FrameModel fitted = check.fit().model();
      residuals = residuals.under(fitted, shape, check.calibrated(), model.anchor());
      noise = NoiseFit.of(residuals, photons);
      calibration = check.calibrated() ? fitted : null;
      if (check.calibrated() && noise.known() && (photons || fitted.gamma() != 1)) {
        calibration = fitted.weightedBy(NoiseFit.withMinimum(noise, statistics.level()));
        residuals = residuals.under(calibration, shape, true, model.anchor());
        noise = NoiseFit.of(residuals, photons);
      }
    }
    ErrorBudget budget = ErrorBudget.of(statistics, residuals, noise);
    long masked = MaskedPixels.count(statistics, residuals.all(), budget.ordinary().energy());
    ErrorBudget.Share total = budget.total(blocks.count() - masked);
    return new Diagnostics(
        noise,
        statistics.level(),
        blocks.rounding(),
        blocks.damaged(),
        masked,
        budget,
        diagnose(statistics, model, check, residuals, noise, total).orElse(null),
        unchecked(noise, masked, check, total),
        check == null ? FringeFindings.NONE : check.findings(calibration));
  }

  /** The root-mean-square noise of one value. */
  public double noiseLevel() {
    return Math.sqrt(noise.variance(level));
  }

  /** One fault can fail several tests, so they run from the most specific to the least. */
  private static Optional<String> diagnose(
      SignalStatistics statistics,
      BlockModel model,
      @Nullable FringeCheck check,
      Residuals residuals,
      NoiseModel noise,
      ErrorBudget.Share total) {
    NoiseModel outlierNoise = NoiseFit.withMinimum(noise, statistics.level());
    StructureCheck structure = new StructureCheck(statistics);
    boolean ordered = check != null && !check.orderInDoubt();
    return (ordered ? Optional.<String>empty() : structure.wrongEnsembleOrOrder())
        .or(() -> SaturationCheck.clipped(residuals.all()))
        .or(() -> SaturationCheck.piledUp(statistics, check))
        .or(() -> wrongReference(statistics))
        .or(() -> check == null ? Optional.empty() : check.fault(total.error() / total.energy()))
        .or(
            () ->
                check == null || !check.tested()
                    ? new FrameErrorCheck(statistics, model, residuals.all(), outlierNoise).fault()
                    : Optional.empty())
        .or(() -> SaturationCheck.brightOutliers(residuals, outlierNoise, total.error()))
        .or(structure::unexplained);
  }

  private static List<Unchecked> unchecked(
      NoiseModel noise, long masked, @Nullable FringeCheck check, ErrorBudget.Share total) {
    List<Unchecked> unchecked = new ArrayList<>();
    if (!noise.known()) {
      unchecked.add(Unchecked.NOISE);
    }
    if (check != null) {
      check.unchecked(total.error() / total.energy()).ifPresent(unchecked::add);
    }
    if (masked > 0) {
      unchecked.add(Unchecked.MASKED);
    }
    return List.copyOf(unchecked);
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
