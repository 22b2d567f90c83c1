package org.punctum.core.bench;

import static org.punctum.core.bench.BenchModel.ANCHOR;
import static org.punctum.core.bench.BenchModel.BACKGROUND;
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
  private static final double NEGLIGIBLE_GAIN = 0.003;

  private final BenchModel model;
  private final BenchFrames frames;
  private final BenchGrid grid;
  private final FloatField spectrum;
  private final Images images;
  private final Line line;

  Likelihood(BenchModel model, BenchFrames frames) {
    this.model = model;
    this.frames = frames;
    grid = frames.grid;
    int length = grid.length();
    spectrum = FloatField.zeros(length);
    images = new Images(model.anchorImage(), new float[length], FloatField.zeros(length));
    line = new Line(grid.columns.size);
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
    grid.blurIntensity(specimen);
    grid.blurCross(images.cross().set(spectrum).multiplyByConjugate(model.anchor()));
    double value = 0;
    for (int row = 0; row < grid.rows.size; row++) {
      value += replaceWithSlopes(row);
    }
    FloatField slope = grid.blurCross(images.cross()).multiply(model.anchor());
    slope.add(grid.blurIntensity(specimen), spectrum);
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
    int count = row < grid.rows.pixels ? grid.columns.pixels : 0;
    float[][] planes = {
      images.anchor(), images.specimen(), images.cross().re(), images.cross().im()
    };
    for (int term = ANCHOR; term <= IM; term++) {
      System.arraycopy(planes[term], from, line.terms[term], 0, count);
      Arrays.fill(line.slopes[term], 0);
    }
    Arrays.fill(line.squares, 0);
    for (int mask = 0; count > 0 && mask < frames.masks(); mask++) {
      System.arraycopy(frames.photons[mask], from, line.photons, 0, count);
      System.arraycopy(frames.weights[mask], from, line.weights, 0, count);
      line.add(model.theta()[mask], frames.floor);
    }
    for (int term = SPECIMEN; term <= IM; term++) {
      System.arraycopy(line.slopes[term], 0, planes[term], from, grid.columns.size);
    }
    double value = 0;
    for (float square : line.squares) {
      value += square;
    }
    return value;
  }

  /**
   * One row in arrays of its own, since the compiler vectorises only short loops that read every
   * array at the loop's index. The weights in the padding stay zero.
   */
  private static final class Line {
    final float[][] terms;
    final float[][] slopes;
    final float[] photons;
    final float[] weights;
    final float[] squares;
    private final float[] expected;

    Line(int width) {
      terms = new float[IM + 1][width];
      slopes = new float[IM + 1][width];
      photons = new float[width];
      weights = new float[width];
      squares = new float[width];
      expected = new float[width];
    }

    /** Adds one frame's share. It overwrites the photons. */
    void add(double[] theta, float floor) {
      Arrays.fill(expected, (float) theta[BACKGROUND]);
      for (int term = ANCHOR; term <= IM; term++) {
        FloatField.add(expected, (float) theta[term], terms[term]);
      }
      takeRoots(expected, 0, floor);
      takeRoots(photons, floor, 0);
      for (int i = 0; i < photons.length; i++) {
        float gap = expected[i] - photons[i];
        photons[i] = 4 * weights[i] * gap;
        squares[i] += photons[i] * gap;
      }
      for (int i = 0; i < photons.length; i++) {
        photons[i] /= expected[i];
      }
      FloatField.add(slopes[SPECIMEN], 2 * (float) theta[SPECIMEN], photons);
      FloatField.add(slopes[RE], (float) theta[RE], photons);
      FloatField.add(slopes[IM], (float) theta[IM], photons);
    }

    /** v ← √(max(v + before, 0) + after). */
    private static void takeRoots(float[] values, float before, float after) {
      for (int i = 0; i < values.length; i++) {
        float value = values[i] + before;
        values[i] = (float) Math.sqrt((value + Math.abs(value)) * 0.5f + after);
      }
    }
  }

  private static float root(float value) {
    return (float) Math.sqrt(positive(value));
  }

  private static float positive(float value) {
    return value > 0 ? value : 0;
  }
}
