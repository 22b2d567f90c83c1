package org.punctum.core.bench;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.OpticalAxis;

/** Finds why frames do not fit, by recovering them again with one usual mistake corrected. */
final class CauseSearch {
  private static final int STEPS = 12;
  private static final int FOCAL_ROUNDS = 5;

  /** A correction must remove this share of the misfit to be named. */
  private static final double EXPLAINED = 0.75;

  private static final String OTHER_CAUSES =
      "the likely cause is a specimen that covers the anchor, or else a wrong `anchor-disc`,"
          + " `anchor-lens`, `focal-length` or `aperture`, a `beamstop` that is not declared, a"
          + " short `coherence-length`, or aberrations";

  private final BenchMethod stated;
  private final Readout readout;
  private final Fourier fourier;
  private final OpticalAxis axis;

  private record Trial(ResidualPower residuals, String advice) {}

  CauseSearch(BenchMethod method, Readout readout, Fourier fourier, FieldFit fit) {
    stated = new BenchMethod(method.bench(), method.masks(), method.selfCalibrate(), STEPS);
    this.readout = readout;
    this.fourier = fourier;
    axis = fit.model().axis();
  }

  /**
   * Returns the cause and its remedy.
   *
   * @param misfits whether the residuals are too large; otherwise only the rings are displaced
   */
  String likeliest(PatternShift shift, boolean misfits) {
    List<Trial> trials = new ArrayList<>();
    Bench bench = stated.bench();
    if (shift.dilation().beyond(3)) {
      attempt(() -> trials.add(focalLength(shift.dilation().value())));
    }
    if (shift.offAxis(3) && bench.axis() != null) {
      attempt(() -> trials.add(freeAxis()));
    }
    if (misfits) {
      addUsualMistakes(trials);
    }
    ResidualPower before = residuals(stated.with(bench.withAxis(axis)));
    return trials.stream()
        .min(Comparator.comparingDouble(trial -> trial.residuals.total()))
        .filter(best -> misfits ? explains(before, best.residuals) : improves(before, best))
        .map(Trial::advice)
        .orElse(OTHER_CAUSES + (bench.resolvesIntensity() ? "" : ", or a wrong `detector-gain`"));
  }

  private void addUsualMistakes(List<Trial> trials) {
    Bench bench = stated.bench().withAxis(axis);
    MaskSet masks = stated.masks();
    if (!stated.selfCalibrate()) {
      trials.add(
          new Trial(
              residuals(new BenchMethod(stated.bench(), masks, true, STEPS)),
              "the exposures, the steps or the background are not as stated, so add"
                  + " `self-calibrate`"));
    }
    if (masks.stepped()) {
      double[] reversed = masks.degrees().stream().mapToDouble(step -> -step).toArray();
      trials.add(
          new Trial(
              residuals(
                  new BenchMethod(stated.bench(), MaskSet.phaseSteps(reversed), false, STEPS)),
              "they fit with the signs of `phase-steps` reversed"));
    }
    Bench.Anchor anchor = bench.anchor();
    trials.add(
        new Trial(
            residuals(stated.with(bench.withAnchor(anchor.withRim(-anchor.rim())))),
            "they fit with the sign of `anchor-lens` reversed"));
    for (double change : new double[] {-0.3, -0.2, -0.1, 0.1, 0.2}) {
      double fill = bench.camera().fill() + change;
      if (fill >= 0 && fill < 1.05) {
        trials.add(
            new Trial(
                residuals(stated.with(bench.withFill(Math.min(fill, 1)))),
                format("they fit better with a `fill-factor` near %.1f", fill)));
      }
    }
  }

  private Trial focalLength(double firstDilation) {
    Bench bench = stated.bench().withAxis(axis);
    double dilation = firstDilation;
    for (int round = 1; ; round++) {
      bench = bench.withFocalLength(bench.focalLength() * Math.exp(dilation));
      FieldFit fit = stated.with(bench).fit(readout, fourier);
      PatternShift.Estimate left = fit.patternShift().dilation();
      if (round == FOCAL_ROUNDS || !left.beyond(1)) {
        return new Trial(
            fit.residuals(stated.refines()),
            format(
                "they fit with a `focal-length` of %.5g mm, so check it, the `wavelength` and both"
                    + " pitches",
                1e3 * bench.focalLength()));
      }
      dilation = left.value();
    }
  }

  private Trial freeAxis() {
    FieldFit fit = stated.with(stated.bench().withAxis(null)).fit(readout, fourier);
    OpticalAxis found = fit.model().axis();
    return new Trial(
        fit.residuals(stated.refines()),
        format(
            "they fit with an `axis-offset` of %.2f,%.2f, so the beam may have moved; record"
                + " `empty` again, and check that the specimen does not touch the anchor",
            found.down(), found.across()));
  }

  private ResidualPower residuals(BenchMethod trial) {
    return trial.fit(readout, fourier).residuals(stated.refines());
  }

  /** The white part of the residuals is noise, which no correction removes. */
  private static boolean explains(ResidualPower before, ResidualPower after) {
    double noise = Math.min(after.white(), after.total());
    return after.total() - noise < (1 - EXPLAINED) * (before.total() - noise);
  }

  private static boolean improves(ResidualPower before, Trial trial) {
    return trial.residuals.total() < before.total();
  }

  private static void attempt(Runnable trial) {
    try {
      trial.run();
    } catch (UsageException | Rejection impossible) {
      // A correction that gives no possible bench is not the cause.
    }
  }

  @SuppressWarnings("AnnotateFormatMethod") // core does not depend on Error Prone's annotations.
  private static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
