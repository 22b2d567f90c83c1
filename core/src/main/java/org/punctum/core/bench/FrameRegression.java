package org.punctum.core.bench;

import static org.punctum.core.bench.BenchModel.ANCHOR;
import static org.punctum.core.bench.BenchModel.BACKGROUND;
import static org.punctum.core.bench.BenchModel.IM;
import static org.punctum.core.bench.BenchModel.RE;
import static org.punctum.core.bench.BenchModel.SPECIMEN;
import static org.punctum.core.bench.BenchModel.TERMS;

import java.util.Arrays;
import java.util.Optional;
import org.punctum.core.bench.BenchModel.Images;
import org.punctum.core.block.NormalEquations;

/** Fits θ by weighted least squares, given the model's images of a field. */
final class FrameRegression {
  private FrameRegression() {}

  /** Fits all five weights of each frame. It is empty if the frames do not determine them. */
  static Optional<double[][]> eachFrame(BenchFrames frames, Images images) {
    double[][] theta = new double[frames.masks()][TERMS];
    double[] row = new double[TERMS];
    row[BACKGROUND] = 1;
    for (int mask = 0; mask < theta.length; mask++) {
      NormalEquations equations = new NormalEquations(TERMS);
      for (int i = 0; i < frames.level.length; i++) {
        if (frames.complete[i]) {
          row[ANCHOR] = images.anchor()[i];
          row[SPECIMEN] = images.specimen()[i];
          row[RE] = images.cross().re()[i];
          row[IM] = images.cross().im()[i];
          equations.add(row, frames.photons[mask][i], frames.weights[mask][i] / frames.level[i]);
        }
      }
      if (!equations.solve(theta[mask]) || !(theta[mask][SPECIMEN] > 0)) {
        return Optional.empty();
      }
    }
    return Optional.of(theta);
  }

  /** Fits one factor each to the anchor, the specimen and the cross term, common to all frames. */
  static Optional<double[][]> balance(BenchFrames frames, Images images, double[][] theta) {
    NormalEquations equations = new NormalEquations(3);
    double[] row = new double[3];
    for (int mask = 0; mask < theta.length; mask++) {
      double[] weights = theta[mask];
      for (int i = 0; i < frames.level.length; i++) {
        if (frames.complete[i]) {
          row[0] = weights[ANCHOR] * images.anchor()[i];
          row[1] = weights[SPECIMEN] * images.specimen()[i];
          row[2] = weights[RE] * images.cross().re()[i] + weights[IM] * images.cross().im()[i];
          equations.add(
              row,
              frames.photons[mask][i] - weights[BACKGROUND],
              frames.weights[mask][i] / frames.level[i]);
        }
      }
    }
    double[] factors = new double[3];
    if (!equations.solve(factors) || !(factors[1] > 0 && factors[2] > 0)) {
      return Optional.empty();
    }
    return Optional.of(scaled(theta, factors[0], factors[1], factors[2]));
  }

  static double[][] scaled(double[][] theta, double anchor, double specimen, double cross) {
    return Arrays.stream(theta)
        .map(
            weights ->
                new double[] {
                  anchor * weights[ANCHOR],
                  specimen * weights[SPECIMEN],
                  cross * weights[RE],
                  cross * weights[IM],
                  weights[BACKGROUND]
                })
        .toArray(double[][]::new);
  }
}
