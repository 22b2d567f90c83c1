package org.punctum.core.bench;

import org.jspecify.annotations.Nullable;
import org.punctum.core.block.Lifting;

/**
 * The measured cross term Ĉ = H(conj(R)·S), and the two linear ways from it to the field. Each
 * camera pixel is one of the paper's blocks (R, S), and Ĉ is that block's Q21.
 */
final class CrossTerm {
  /** The spectrum in a hole may be far brighter than at its rim, so the prior there is weak. */
  private static final float PRIOR_IN_HOLE = 1e-4f;

  /** What the pixels around a hole tell of it, against what its own would have. */
  private static final float INFORMATION_IN_HOLE = 0.01f;

  /** A step that gains less χ² than this for each unknown changes little beside the noise. */
  private static final double NEGLIGIBLE_GAIN = 0.01;

  /** What lies in a hole barely changes χ², so there the steps themselves must become small. */
  private static final double NEGLIGIBLE_STEP = 1e-8;

  private final BenchGrid grid;
  private final BenchFrames frames;
  private final FloatField anchor;
  private final FloatField measured;

  /** One over Ĉ's variance, or 0 where it is lost. */
  private final float[] weights;

  /** Ĉ's variance over the frames' level, where no exposure is lost. */
  private final float noiseGain;

  CrossTerm(BenchModel model, BenchFrames frames) {
    this.frames = frames;
    grid = frames.grid;
    anchor = model.anchor();
    Lifting lifting = new Lifting(model.masks(), model.theta());
    noiseGain = (float) (lifting.noiseGain(Lifting.RE) + lifting.noiseGain(Lifting.IM));
    measured = FloatField.zeros(grid.length());
    weights = new float[grid.length()];
    for (int mask = 0; mask < frames.masks(); mask++) {
      float re = (float) lifting.inverse(Lifting.RE, mask);
      float im = (float) lifting.inverse(Lifting.IM, mask);
      float background = (float) model.theta()[mask][BenchModel.BACKGROUND];
      float[] photons = frames.photons[mask];
      float[] shares = frames.weights[mask];
      for (int i = 0; i < weights.length; i++) {
        if (frames.complete[i]) {
          measured.re()[i] += re * (photons[i] - background);
          measured.im()[i] += im * (photons[i] - background);
          weights[i] += (re * re + im * im) / shares[i];
        }
      }
    }
    for (int i = 0; i < weights.length; i++) {
      weights[i] = frames.complete[i] ? 1 / (weights[i] * frames.level[i]) : 0;
    }
  }

  /** The closed form, in three FFTs: undo H, divide by conj(R), and crop to the aperture. */
  FloatField divide() {
    FloatField spectrum = grid.unblurCross(measured.copy()).multiply(anchor);
    float[] factors = new float[grid.length()];
    for (int row = 0; row < grid.rows.pixels; row++) {
      for (int i = row * grid.columns.size, end = i + grid.columns.pixels; i < end; i++) {
        factors[i] = 1 / (anchor.intensity(i) + noiseGain);
      }
    }
    return grid.field(spectrum.multiply(factors));
  }

  /**
   * Minimises Σ weight·|Ĉ − H(conj(R)·S)|² + Σ prior·|S|² by preconditioned conjugate gradients.
   * Unlike the closed form, this fills lost pixels and the zeros of R.
   *
   * @param start null for the closed form
   */
  FloatField solve(@Nullable FloatField start, int mostSteps) {
    float[] prior = new float[grid.length()];
    float[] inverseDiagonal = grid.smooth(anchor.intensities());
    float share = (float) grid.share();
    boolean anyHole = frames.hasHoles();
    for (int i = 0; i < prior.length; i++) {
      boolean hole = frames.holes.get(i);
      float weight = frames.complete[i] ? weights[i] : 1 / (noiseGain * frames.level[i]);
      float information = inverseDiagonal[i] * weight * (hole ? INFORMATION_IN_HOLE : 1);
      prior[i] = share / frames.level[i] * (hole ? PRIOR_IN_HOLE : 1);
      inverseDiagonal[i] = 1 / (information + prior[i]);
    }
    FloatField spectrum = FloatField.zeros(grid.length());
    FloatField work = FloatField.zeros(grid.length());
    FloatField x = start == null ? divide() : start.copy();
    blurredCross(x, spectrum, work).add(-1, measured);
    FloatField residual = gradient(work, prior, spectrum).multiply(-1);
    FloatField direction = FloatField.zeros(x.length());
    double previous = 1;
    for (int step = 0, small = 0; step < mostSteps && small < (anyHole ? 3 : 1); step++) {
      FloatField z = grid.field(grid.spectrum(residual, work).multiply(inverseDiagonal));
      double size = residual.dot(z);
      direction = z.add(size / previous, direction);
      previous = size;
      FloatField image = gradient(blurredCross(direction, spectrum, work), prior, spectrum);
      double length = size / direction.dot(image);
      if (!(length > 0 && Double.isFinite(length))) {
        break;
      }
      x.add(length, direction);
      residual.add(-length, image);
      boolean settled =
          !anyHole || length * length * direction.dot(direction) < NEGLIGIBLE_STEP * x.dot(x);
      small = settled && length * size < NEGLIGIBLE_GAIN * grid.unknowns() ? small + 1 : 0;
    }
    return x;
  }

  /** The two parts of Ĉ − HC, each over its standard deviation, and NaN where Ĉ is lost. */
  float[][] residuals(BenchModel.Images images) {
    float[] scales = new float[weights.length];
    for (int i = 0; i < scales.length; i++) {
      scales[i] = weights[i] > 0 ? (float) Math.sqrt(2 * weights[i]) : Float.NaN;
    }
    FloatField gap = measured.copy().add(-1, images.cross()).multiply(scales);
    return new float[][] {gap.re(), gap.im()};
  }

  /** Leaves S in {@code spectrum}, and H(conj(R)·S) in {@code into}. */
  private FloatField blurredCross(FloatField x, FloatField spectrum, FloatField into) {
    return grid.blurCross(into.set(grid.spectrum(x, spectrum)).multiplyByConjugate(anchor));
  }

  private FloatField gradient(FloatField gap, float[] prior, FloatField spectrum) {
    return grid.field(grid.blurCross(gap.multiply(weights)).multiply(anchor).add(prior, spectrum));
  }
}
