package org.punctum.core.bench;

import org.punctum.core.bench.PatternShift.Estimate;
import org.punctum.core.fourier.Fourier;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.OpticalAxis;
import org.punctum.core.signal.Shape;

/**
 * The method: the closed form, the instrument's fit, conjugate gradients, and the likelihood.
 *
 * @param mostSteps of the likelihood's refinement; 0 asks for the closed form
 */
public record BenchMethod(Bench bench, MaskSet masks, boolean selfCalibrate, int mostSteps) {
  /** Before another fit, the field needs to be right only roughly. */
  private static final int FEW_STEPS = 3;

  private static final int CONVERGING_STEPS = 20;
  private static final int CALIBRATION_ROUNDS = 4;
  private static final int MOST_AXIS_ROUNDS = 8;

  /** The rings repeat after a few camera pixels, so their slopes hold only this far. */
  private static final double LONGEST_AXIS_STEP = 1.5;

  /** The images of floats that are held at once, besides three for each mask. */
  private static final int IMAGES = 22;

  /** About the most memory that a recovery and its checks take. */
  public static long workingBytes(Bench bench, int masks, Shape frame) {
    long height = BenchGrid.padded(bench.pixelsInUse(frame.height()));
    long width = BenchGrid.padded(bench.pixelsInUse(frame.width()));
    return height * width * Float.BYTES * (IMAGES + 3L * masks);
  }

  /** Fits the field, and as much of the instrument as is unknown. */
  FieldFit fit(Readout readout, Fourier fourier) {
    FieldFit fit = closedForm(readout, fourier);
    if (selfCalibrate) {
      fit.levelExposures();
    }
    if (calibrates() && fit.frames.hasHoles()) {
      fit.solve();
    }
    for (int round = 0; calibrates() && round < CALIBRATION_ROUNDS; round++) {
      fit.solve(FEW_STEPS);
      fit.calibrate();
    }
    fitField(fit);
    if (bench.axis() == null) {
      fitAxis(fit);
    }
    return fit;
  }

  /** The steps that follow once the instrument is roughly known. */
  void fitField(FieldFit fit) {
    if (refines() && !fit.frames.hasHoles()) {
      fit.solve(2 * FEW_STEPS);
    } else {
      fit.solve();
    }
    fitWeights(fit);
    if (refines()) {
      if (calibrates()) {
        fit.refine(Math.min(mostSteps, 2 * FEW_STEPS));
        fit.calibrate();
      }
      fit.refine(mostSteps);
    }
  }

  /** Whether the refinement is left to converge, so that its start does not matter. */
  boolean converges() {
    return refines() && mostSteps >= CONVERGING_STEPS;
  }

  /** The closed form is returned if it was asked for. The checks use the better field anyway. */
  FloatField result(FieldFit fit) {
    return mostSteps == 0 ? new CrossTerm(fit.model(), fit.frames).divide() : fit.field();
  }

  /** An undersampled |S|² cannot be modelled, and a fit to it would ruin the result. */
  boolean refines() {
    return mostSteps > 0 && bench.resolvesIntensity();
  }

  boolean calibrates() {
    return selfCalibrate && bench.resolvesIntensity();
  }

  BenchMethod with(Bench other) {
    return new BenchMethod(other, masks, selfCalibrate, mostSteps);
  }

  private void fitWeights(FieldFit fit) {
    if (calibrates()) {
      fit.calibrate();
    } else {
      fit.balance();
    }
  }

  /** An unknown axis starts at the frame's middle or at the light's, whichever fits better. */
  private FieldFit closedForm(Readout readout, Fourier fourier) {
    if (bench.axis() != null) {
      return closedForm(readout, bench.axis(), fourier);
    }
    FieldFit atMiddle = closedForm(readout, OpticalAxis.MIDDLE, fourier);
    OpticalAxis centroid = readout.centroid(bench.fullSide() / 4);
    if (Math.hypot(centroid.down(), centroid.across()) < LONGEST_AXIS_STEP) {
      return atMiddle;
    }
    FieldFit atCentroid = closedForm(readout, centroid, fourier);
    return atCentroid.residuals(false).total() < atMiddle.residuals(false).total()
        ? atCentroid
        : atMiddle;
  }

  private FieldFit closedForm(Readout readout, OpticalAxis axis, Fourier fourier) {
    BenchGrid grid = new BenchGrid(bench, readout.shape(), axis, fourier);
    BenchFrames frames = BenchFrames.merge(readout, bench, grid, axis);
    return new FieldFit(BenchModel.nominal(bench, masks, frames, axis), frames);
  }

  /** The axis stays at the frame's middle unless the rings show that it lies elsewhere. */
  private void fitAxis(FieldFit fit) {
    for (int round = 0; round < MOST_AXIS_ROUNDS; round++) {
      PatternShift shift = fit.patternShift();
      if (!shift.offAxis(fit.model().axis().equals(OpticalAxis.MIDDLE) ? 3 : 0.5)) {
        return;
      }
      fit.moveAxis(fit.model().axis().plus(limited(shift.down()), limited(shift.across())));
      fitField(fit);
    }
  }

  private static double limited(Estimate step) {
    return Math.max(-LONGEST_AXIS_STEP, Math.min(LONGEST_AXIS_STEP, step.value()));
  }
}
