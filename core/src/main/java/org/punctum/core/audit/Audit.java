package org.punctum.core.audit;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.BlockModel.Unknowns;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Setup;

/**
 * What a signal's census shows, before any entry is solved.
 *
 * @param noise as measured, whatever the estimator assumes
 * @param level the typical magnitude of one value
 * @param rounding the relative rounding error of one value
 * @param damaged the number of blocks that lost a value
 * @param fault the likeliest reason why the model does not fit, or null if it does
 */
public record Audit(
    BlockModel model,
    NoiseModel noise,
    double level,
    double rounding,
    long damaged,
    ErrorBudget budget,
    @Nullable String fault)
    implements Serializable {

  /**
   * Audits a whole signal, and throws a {@link Rejection} if it holds no phases.
   *
   * @param assumedAt the noise that the estimator assumes at a level, as {@link BlockModel} has it
   */
  public static Audit of(
      WitnessPlan plan,
      Census census,
      Lifting lifting,
      DoubleFunction<@Nullable NoiseModel> assumedAt) {
    Evidence evidence = Evidence.of(plan, census, lifting);
    BlockModel model = model(evidence, assumedAt.apply(evidence.level()));
    Residuals residuals = Residuals.of(evidence, model);
    NoiseModel noise = NoiseFit.of(residuals, model.weighting().slope() > 0);
    BlockModel linearised = model.linearisedFor(noise);
    if (!linearised.equals(model)) {
      residuals = Residuals.of(evidence, linearised);
    }
    ErrorBudget budget = ErrorBudget.of(evidence, residuals, noise);
    double error = budget.total(census.blocks()).error();
    Optional<String> fault = diagnose(evidence, model, residuals, noise, error);
    return new Audit(
        model,
        noise,
        evidence.level(),
        census.rounding(),
        census.damaged,
        budget,
        fault.orElse(null));
  }

  /** The root-mean-square noise of one value. */
  public double noiseLevel() {
    return Math.sqrt(noise.variance(level));
  }

  private static BlockModel model(Evidence evidence, @Nullable NoiseModel assumed) {
    Setup setup = evidence.plan().geometry().setup();
    Lifting lifting = evidence.lifting();
    Double given = setup.referenceIntensity();
    if (setup.ensemble() == Ensemble.PHI) {
      return new BlockModel(lifting, Unknowns.PAIR, 1, assumed);
    }
    if (lifting.masks().stepped()) {
      PooledAnchor.requireFringes(evidence);
      if (given == null) {
        return new BlockModel(lifting, Unknowns.PRODUCT, 1, assumed);
      }
    }
    double intensity = given != null ? given : PooledAnchor.of(evidence).intensity();
    return new BlockModel(lifting, Unknowns.ENTRY, intensity, assumed);
  }

  /** One fault upsets several tests, so they run from the most specific to the least. */
  private static Optional<String> diagnose(
      Evidence evidence, BlockModel model, Residuals residuals, NoiseModel noise, double error) {
    NoiseModel judge = NoiseFit.cushioned(noise, evidence.level());

    StructureCheck structure = new StructureCheck(evidence);
    return structure
        .mixUp()
        .or(() -> SaturationCheck.clipped(residuals.all()))
        .or(() -> wrongReference(evidence))
        .or(new FrameErrorCheck(evidence, model, residuals.all(), judge)::fault)
        .or(() -> SaturationCheck.brightOutliers(residuals, judge, error))
        .or(structure::unexplained);
  }

  private static Optional<String> wrongReference(Evidence evidence) {
    Double given = evidence.plan().geometry().setup().referenceIntensity();
    if (given == null || evidence.lifting().masks().stepped() || evidence.census().complete < 16) {
      return Optional.empty();
    }
    PooledAnchor measured = PooledAnchor.of(evidence);
    return Math.abs(measured.intensity() - given) > 0.05 * given + 5 * measured.error()
        ? Optional.of(
            Phrase.of(
                "the frames show a reference intensity of %.4g, not the %.4g that was given; leave"
                    + " out --reference-intensity",
                measured.intensity(), given))
        : Optional.empty();
  }
}
