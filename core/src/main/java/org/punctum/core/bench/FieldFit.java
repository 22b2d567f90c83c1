package org.punctum.core.bench;

import static org.punctum.core.bench.BenchModel.ANCHOR;
import static org.punctum.core.bench.BenchModel.SPECIMEN;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.punctum.core.bench.BenchModel.Images;
import org.punctum.core.optics.OpticalAxis;

/** A field and an instrument that are being fitted to frames, one step at a time. */
final class FieldFit {
  /** Conjugate gradients need this many steps only to fill a wide hole. */
  private static final int MOST_LINEAR_STEPS = 300;

  final BenchFrames frames;
  private BenchModel model;
  private FloatField x;
  private @Nullable Images images;
  private @Nullable PatternShift shift;

  /** Starts from the closed form. */
  FieldFit(BenchModel model, BenchFrames frames) {
    this(model, frames, new CrossTerm(model, frames).divide());
  }

  FieldFit(BenchModel model, BenchFrames frames, FloatField start) {
    this.model = model;
    this.frames = frames;
    x = start;
  }

  BenchModel model() {
    return model;
  }

  FloatField field() {
    return x;
  }

  Images images() {
    if (images == null) {
      images = model.images(x);
    }
    return images;
  }

  void solve() {
    solve(MOST_LINEAR_STEPS);
  }

  void solve(int mostSteps) {
    images = null; // Frees them for the solver.
    set(new CrossTerm(model, frames).solve(x, mostSteps));
  }

  void refine(int mostSteps) {
    images = null;
    set(new Likelihood(model, frames).maximise(x, mostSteps));
  }

  /** Fits each frame's exposure, step, visibility and background. */
  void calibrate() {
    FrameRegression.eachFrame(frames, images()).ifPresent(this::adopt);
  }

  /** Fits how bright the anchor is against the specimen, and trusts the masks. */
  void balance() {
    FrameRegression.balance(frames, images(), model.theta()).ifPresent(this::adopt);
  }

  /**
   * Takes the exposures from the frames' sums, since phase steps all pass the same energy. That
   * needs a camera that sees all of it.
   */
  void levelExposures() {
    if (model.masks().stepped() && !frames.hasHoles()) {
      double[] sums = IntStream.range(0, frames.masks()).mapToDouble(frames::sum).toArray();
      double mean = Arrays.stream(sums).average().orElseThrow();
      double[][] theta = new double[sums.length][];
      Arrays.setAll(
          theta, m -> Arrays.stream(model.theta()[m]).map(t -> t * sums[m] / mean).toArray());
      model = model.withTheta(theta);
      set(new CrossTerm(model, frames).divide());
    }
  }

  /** Moves the axis. The field is then out of date, until it is solved again. */
  void moveAxis(OpticalAxis axis) {
    model = model.withAxis(axis);
    set(x);
  }

  PatternShift patternShift() {
    if (shift == null) {
      shift = PatternShift.measure(model, frames, images());
    }
    return shift;
  }

  /** The residuals of every frame, or else of the cross term alone. */
  ResidualPower residuals(boolean ofFrames) {
    return ResidualPower.of(
        frames.grid,
        ofFrames
            ? Likelihood.residuals(model, frames, images())
            : new CrossTerm(model, frames).residuals(images()));
  }

  private void set(FloatField field) {
    x = field;
    shift = null;
    images = null;
  }

  /** Takes fitted weights, and moves their common factors into R and x, which are then photons. */
  private void adopt(double[][] theta) {
    double anchor = meanFactor(theta, ANCHOR);
    if (!(anchor > 0)) {
      anchor = 1;
    }
    double specimen = meanFactor(theta, SPECIMEN);
    double cross = Math.sqrt(anchor * specimen);
    model =
        model
            .withAnchorTimes(Math.sqrt(anchor))
            .withTheta(FrameRegression.scaled(theta, 1 / anchor, 1 / specimen, 1 / cross));
    x.multiply(Math.sqrt(specimen));
    shift = null;
    if (images != null) {
      FloatField.add(images.specimen(), (float) (specimen - 1), images.specimen());
      images = new Images(model.anchorImage(), images.specimen(), images.cross().multiply(cross));
    }
  }

  private double meanFactor(double[][] theta, int term) {
    return BenchModel.total(theta, term)
        / model.masks().masks().stream().mapToDouble(mask -> mask.lifted()[term]).sum();
  }
}
