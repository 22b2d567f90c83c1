package org.punctum.core.diagnostics;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockModel;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.fringe.FrameFit;
import org.punctum.core.fringe.FrameModel;
import org.punctum.core.fringe.FringeMaps;
import org.punctum.core.fringe.PixelSample;
import org.punctum.core.optics.MaskSet;

/**
 * Judges phase steps of a reference beam by one {@link FrameFit}. The fit says how wrong a result
 * from the given steps would be, and why. With {@code self-calibrate} it takes their place.
 */
public final class FringeCheck {
  /** An error must be this many times the fit's own uncertainty to be believed. */
  static final double SIGNIFICANT = 10;

  /** An NMSE below this, which is 3 % rms, is within what real instruments reach. */
  private static final double TOLERANCE = 1e-3;

  /** Past this NMSE of the lit pixels, the noise bends the fit as a fault would. */
  private static final double TOO_NOISY = 0.12;

  /** So small an NMSE needs no check. */
  private static final double NEGLIGIBLE = 1e-7;

  /** A step that is wrong by more degrees than this belongs to another frame. */
  private static final double OUT_OF_ORDER = 90;

  /** With fewer frames, tilts rest mostly on the object's smoothness, and not on residuals. */
  private static final int FRAMES_FOR_TILTS = 5;

  private final PixelSample sample;
  private final boolean estimated;
  private final boolean selfCalibrate;
  private final Verdict verdict;

  /** What the pixels are solved by, and how far the fit agrees. */
  private enum Outcome {
    /** The steps, from which the fit differs only by chance. */
    AGREES,
    /** The steps, although the fit is better. */
    DIFFERS,
    /** Estimated steps that the frames do not determine. */
    UNDETERMINED,
    /** The fitted model. */
    CALIBRATED
  }

  /**
   * One way to solve the signal.
   *
   * @param fit null if none was possible
   * @param error the NMSE of the steps against the fit, or that of the fit itself if it is used
   * @param doubt the NMSE of the fit's uncertainty, below which it finds no error
   */
  private record Verdict(
      Outcome outcome, MaskSet steps, @Nullable FrameFit fit, double error, double doubt) {}

  /**
   * Fits the frames, and chooses what to solve by.
   *
   * @param estimated whether the steps are only an estimate, which the fit may improve
   */
  public FringeCheck(PixelSample sample, MaskSet steps, boolean estimated, boolean selfCalibrate) {
    if (selfCalibrate && steps.count() > FrameFit.MOST_FRAMES) {
      throw new Rejection(
          "`self-calibrate` takes at most %s frames, not %s; leave it out"
              .formatted(FrameFit.MOST_FRAMES, steps.count()));
    }
    this.sample = sample;
    this.estimated = estimated;
    this.selfCalibrate = selfCalibrate;
    verdict = judge(steps);
  }

  /** The steps to solve by. */
  public MaskSet steps() {
    return verdict.steps;
  }

  /** A given intensity of the reference has passed through the camera's gamma too. */
  public BlockModel withLinearReference(BlockModel model) {
    FrameFit fit = verdict.fit;
    return fit != null && calibrated() && model.unknowns() == BlockModel.Unknowns.ENTRY
        ? new BlockModel(
            model.lifting(),
            model.unknowns(),
            fit.model().lightOf(model.anchorIntensity()),
            model.assumed())
        : model;
  }

  @Nullable FrameFit fit() {
    return verdict.fit;
  }

  PixelSample sample() {
    return sample;
  }

  boolean calibrated() {
    return verdict.outcome == Outcome.CALIBRATED;
  }

  /** Whether the residuals of the plain steps hold more than noise. */
  boolean misfit() {
    return calibrated() || verdict.outcome == Outcome.DIFFERS;
  }

  /** Whether the steps and exposures were tested. If not, only the residuals can show an error. */
  boolean tested() {
    return verdict.fit != null && verdict.fit.enoughFringes();
  }

  /** Whether the frames may be in another order than the steps. */
  boolean orderInDoubt() {
    return !estimated && !calibrated();
  }

  /** What could not be checked, given the NMSE of the noise. */
  Optional<Unchecked> unchecked(double noiseError) {
    FrameFit fit = verdict.fit;
    if (fit == null) {
      return Optional.of(
          steps().count() > FrameFit.MOST_FRAMES ? Unchecked.MANY_FRAMES : Unchecked.FEW_PIXELS);
    }
    if (!fit.enoughFringes()) {
      return Optional.of(Unchecked.FEW_FRINGES);
    }
    double predicted = Double.isNaN(noiseError) ? TOLERANCE : noiseError + verdict.error;
    return verdict.doubt > Math.max(predicted, NEGLIGIBLE) / 4
        ? Optional.of(Unchecked.SMALL_ERRORS)
        : Optional.empty();
  }

  /** Why the result is in doubt, if the frames' errors add a quarter to the NMSE of the noise. */
  Optional<String> fault(double noiseError) {
    FrameFit fit = verdict.fit;
    if (verdict.outcome == Outcome.UNDETERMINED) {
      return Optional.of(FringeFault.UNKNOWN_STEPS);
    }
    if (fit == null) {
      return Optional.empty();
    }
    double bearable = Math.max(TOLERANCE, Double.isNaN(noiseError) ? 0 : noiseError / 4);
    if (verdict.outcome == Outcome.DIFFERS && verdict.error > bearable) {
      return Optional.of(new FringeFault(fit, steps(), bearable).reason(estimated, selfCalibrate));
    }
    if (calibrated() && !fit.stepsStayApart()) {
      return Optional.of(FringeFault.FAILING_STEPS);
    }
    return fit.showThrough() > bearable + bias(fit)
        ? Optional.of(FringeFault.SHOW_THROUGH)
        : Optional.empty();
  }

  FringeFindings findings(@Nullable FrameModel calibration) {
    FrameFit fit = verdict.fit;
    if (fit == null) {
      return FringeFindings.NONE;
    }
    FrameModel used = calibrated() ? fit.model() : fit.model().ideal(steps().degrees());
    return new FringeFindings(
        verdict.error + fit.showThrough(), calibration, FringeMaps.summarize(used, sample));
  }

  private Verdict judge(MaskSet steps) {
    FrameFit fit = fit(steps);
    if (fit != null && !fit.enoughFringes() && estimated) {
      return fromResiduals(steps);
    }
    if (fit == null || !fit.enoughFringes()) {
      Verdict given = new Verdict(Outcome.AGREES, steps, fit, 0, 0);
      return fit != null && selfCalibrate ? withBetterSteps(given) : given;
    }
    Verdict plain = compare(steps, fit);
    MaskSet fitted = stepsOf(fit);
    if (fitted == null || !(estimated || inOrder(fitted, steps))) {
      return plain;
    }
    // An uncertain fit that agrees with the steps would only add its own error.
    boolean useful = plain.outcome == Outcome.DIFFERS || plain.doubt < fit.noiseError() / 8;
    if (selfCalibrate && useful) {
      Verdict tilted = new Verdict(Outcome.CALIBRATED, fitted, fit, fit.scatter(), plain.doubt);
      return steps.count() < FRAMES_FOR_TILTS ? untilted(fit, plain.doubt).orElse(tilted) : tilted;
    }
    if (estimated && plain.outcome == Outcome.DIFFERS) {
      Verdict refined = compare(fitted, fit);
      return refined.error < plain.error ? refined : plain;
    }
    return plain;
  }

  /**
   * Leaves the tilts out if they matter about as little as the noise and the residuals do not show
   * them, and predicts what that costs.
   */
  private static Optional<Verdict> untilted(FrameFit tilted, double doubt) {
    double bearable = tilted.model().frames() > 3 ? 2 * tilted.noiseError() : TOLERANCE;
    FrameFit fit = tilted.untilted(bearable).orElse(null);
    MaskSet steps = fit == null ? null : stepsOf(fit);
    if (fit == null || steps == null || tilted.gainOver(fit.model()) > 1) {
      return Optional.empty();
    }
    double error = tilted.errorOf(fit.model()) + fit.scatter();
    return Optional.of(new Verdict(Outcome.CALIBRATED, steps, fit, error, doubt));
  }

  private @Nullable FrameFit fit(MaskSet steps) {
    if (steps.count() > FrameFit.MOST_FRAMES) {
      return null;
    }
    return FrameFit.of(sample, steps.degrees(), selfCalibrate)
        .filter(fit -> steps.count() == 3 || !fit.enoughFringes() || fit.noiseError() < TOO_NOISY)
        .orElse(null);
  }

  private static Verdict compare(MaskSet steps, FrameFit fit) {
    FrameModel given = fit.model().ideal(steps.degrees());
    double error = fit.errorOf(given);
    double doubt = fit.scatter() + fit.unresolved();
    return fit.gainOver(given) > 1 || error > SIGNIFICANT * fit.scatter() + bias(fit) + NEGLIGIBLE
        ? new Verdict(Outcome.DIFFERS, steps, fit, error, doubt)
        : new Verdict(Outcome.AGREES, steps, fit, 0, doubt);
  }

  /** Five or more distinct steps show in the residuals, if the instrument is otherwise ideal. */
  private Verdict fromResiduals(MaskSet estimate) {
    FrameFit fit = FrameFit.ofSteps(sample, estimate.degrees()).orElseThrow();
    double doubt = Math.min(fit.scatter() + fit.unresolved(), 2);
    MaskSet steps = stepsOf(fit);
    return steps != null && steps.count() >= 5 && doubt < TOLERANCE
        ? new Verdict(Outcome.AGREES, steps, fit, doubt, doubt)
        : new Verdict(Outcome.UNDETERMINED, estimate, fit, doubt, doubt);
  }

  /** Too few fringes leave only the steps to calibrate. Those given stay unless they misfit. */
  private Verdict withBetterSteps(Verdict given) {
    Verdict fitted = fromResiduals(given.steps);
    FrameFit fit = fitted.fit;
    return fit != null
            && fitted.outcome == Outcome.AGREES
            && inOrder(fitted.steps, given.steps)
            && fit.gainOver(fit.model().ideal(given.steps.degrees())) > 1
        ? fitted
        : given;
  }

  /** Noise biases a fit by about its own NMSE, which adds the square of that to the error. */
  private static double bias(FrameFit fit) {
    return Math.pow(Math.min(fit.noiseError(), TOO_NOISY), 2);
  }

  /** Frames out of order fit as well as their conjugates, so no fit may sort them. */
  private static boolean inOrder(MaskSet fitted, MaskSet given) {
    List<Double> a = fitted.degrees();
    List<Double> b = given.degrees();
    return IntStream.range(1, a.size())
        .mapToDouble(m -> (a.get(m) - a.get(m - 1)) - (b.get(m) - b.get(m - 1)))
        .allMatch(error -> Math.abs(Math.IEEEremainder(error, 360)) < OUT_OF_ORDER);
  }

  private static @Nullable MaskSet stepsOf(FrameFit fit) {
    try {
      return fit.converged()
          ? MaskSet.phaseSteps(fit.model().degrees().stream().mapToDouble(d -> d).toArray())
          : null;
    } catch (UsageException tooClose) {
      return null;
    }
  }
}
