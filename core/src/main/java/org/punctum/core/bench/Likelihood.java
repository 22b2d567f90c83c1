package org.punctum.core.bench;

import static org.punctum.core.bench.BenchModel.IM;
import static org.punctum.core.bench.BenchModel.RE;
import static org.punctum.core.bench.BenchModel.SPECIMEN;

import java.util.Arrays;
import org.punctum.core.bench.BenchModel.Images;

/**
 * χ² = 4·Σ w·(√(model + floor) − √(I + floor))², which is close to the negative log-likelihood of
 * photon and read noise. Unlike the cross term it uses |S|² too, where most of the light is.
 */
final class Likelihood implements Lbfgs.Objective {
  /** A step that gains less χ² than this for each unknown changes little beside the noise. */
  private static final double NEGLIGIBLE_GAIN = 0.004;

  private final BenchModel model;
  private final BenchFrames frames;
  private final BenchGrid grid;
  private final FloatField spectrum;
  private final Images images;
  private final float[] spare;

  Likelihood(BenchModel model, BenchFrames frames) {
    this.model = model;
    this.frames = frames;
    grid = frames.grid;
    int length = grid.length();
    spectrum = FloatField.zeros(length);
    images = new Images(model.anchorImage(), new float[length], FloatField.zeros(length));
    spare = new float[length];
  }

  FloatField maximise(FloatField start, int mostSteps) {
    // Each frame adds about 4·θ_specimen to the curvature along S, and half of that on average.
    double curvature = 4 * BenchModel.total(model.theta(), SPECIMEN);
    return Lbfgs.minimise(this, start, 1 / curvature, mostSteps, NEGLIGIBLE_GAIN * grid.unknowns());
  }

  @Override
  public Lbfgs.Point at(FloatField x) {
    grid.spectrum(x, spectrum);
    float[] specimen = images.specimen();
    for (int i = 0; i < specimen.length; i++) {
      specimen[i] = spectrum.intensity(i);
    }
    grid.blurIntensity(specimen, spare);
    grid.blurCross(images.cross().set(spectrum).multiplyByConjugate(model.anchor()));
    double value = 0;
    for (int row = 0; row < grid.rows.size; row++) {
      value += replaceWithSlopes(row);
    }
    FloatField slope = grid.blurCross(images.cross()).multiply(model.anchor());
    slope.add(grid.blurIntensity(specimen, spare), spectrum);
    return new Lbfgs.Point(x, value, grid.field(slope));
  }

  /** Each frame's residual over its standard deviation, and NaN where it is lost. */
  static float[][] residuals(BenchModel model, BenchFrames frames, Images images) {
    float[][] residuals = new float[frames.masks()][frames.grid.length()];
    for (int mask = 0; mask < residuals.length; mask++) {
      for (int i = 0; i < residuals[mask].length; i++) {
        float weight = frames.weights[mask][i];
        if (weight > 0) {
          float expected = (float) images.combine(model.theta()[mask], i);
          float gap =
              root(frames.photons[mask][i] + frames.floor)
                  - root(positive(expected) + frames.floor);
          residuals[mask][i] = 2 * root(weight) * gap;
        } else {
          residuals[mask][i] = Float.NaN;
        }
      }
    }
    return residuals;
  }

  /** Returns a row's χ², and overwrites its images with the slopes of χ² in them. */
  private double replaceWithSlopes(int row) {
    int from = row * grid.columns.size;
    int to = from + (row < grid.rows.pixels ? grid.columns.pixels : 0);
    float[] specimen = images.specimen();
    float[] re = images.cross().re();
    float[] im = images.cross().im();
    double[][] theta = model.theta();
    float floor = frames.floor;
    double value = 0;
    for (int i = from; i < to; i++) {
      double inSpecimen = 0;
      double inRe = 0;
      double inIm = 0;
      for (int mask = 0; mask < theta.length; mask++) {
        double[] weights = theta[mask];
        float expected = root(positive((float) images.combine(weights, i)) + floor);
        float gap = expected - root(frames.photons[mask][i] + floor);
        float weighted = 4 * frames.weights[mask][i] * gap;
        float slope = weighted / expected;
        value += weighted * gap;
        inSpecimen += slope * weights[SPECIMEN];
        inRe += slope * weights[RE];
        inIm += slope * weights[IM];
      }
      specimen[i] = (float) (2 * inSpecimen);
      re[i] = (float) inRe;
      im[i] = (float) inIm;
    }
    for (float[] image : new float[][] {specimen, re, im}) {
      Arrays.fill(image, to, from + grid.columns.size, 0);
    }
    return value;
  }

  private static float root(float value) {
    return (float) Math.sqrt(positive(value));
  }

  private static float positive(float value) {
    return value > 0 ? value : 0;
  }
}
