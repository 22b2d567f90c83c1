package org.punctum.core.solve;

import static org.punctum.core.block.Lifting.IM;
import static org.punctum.core.block.Lifting.Q11;
import static org.punctum.core.block.Lifting.Q22;
import static org.punctum.core.block.Lifting.RE;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.block.NormalEquations;
import org.punctum.core.contract.Rejection;

/**
 * The lesser eigenvalues of a sample of a {@link PhiGrid}'s blocks. Each is zero but for noise, and
 * to first order is Σ c·(error of a value), with weights c that the block's eigenvector gives.
 */
final class RankOneResiduals {
  private static final int MOST_BLOCKS = 1 << 15;

  /** No noise is taken as less than this share of the mean value, so that weights stay finite. */
  private static final double LEAST_NOISE = 1e-15;

  /** The first order holds for a block whose trace is so many times its noise. */
  private static final double BRIGHT = 8;

  private final List<Block> blocks = new ArrayList<>();
  private final int masks;
  private final double level;
  private final NoiseModel noise;

  /**
   * The lesser eigenvalue's variance is perFloor·floor + perSlope·slope.
   *
   * @param perExposure its change for a relative error of each mask's exposure
   */
  private record Block(
      double lesser, double trace, double perFloor, double perSlope, double[] perExposure) {
    double variance(NoiseModel noise) {
      return perFloor * noise.floor() + perSlope * noise.slope();
    }
  }

  RankOneResiduals(PhiGrid.Frames frames) {
    Lifting lifting = frames.lifting();
    masks = lifting.count();
    double[] spare = new double[masks];
    double sum = 0;
    // An odd stride takes links of both directions.
    for (int link = 0; link < frames.links(); link += frames.links() / MOST_BLOCKS | 1) {
      BlockMatrix q = frames.block(link, spare);
      if (!q.lost() && q.trace() > 2 * q.lesserEigenvalue()) {
        blocks.add(linearise(q, lifting));
        sum += Math.abs(lifting.meanIntensity(q));
      }
    }
    level = sum / blocks.size();
    if (!(level > 1e-100 && level < 1e100)) {
      throw new Rejection("its frames hold no light, or only lost values");
    }
    NoiseModel fitted = new NoiseModel(level * level, level);
    for (int round = 0; round < 4; round++) {
      fitted = fitNoise(fitted);
    }
    noise = fitted;
  }

  NoiseModel noise() {
    return noise;
  }

  double meanValue() {
    return level;
  }

  /** The largest error of one mask's exposure against the others, or 0 if chance explains it. */
  double exposureError() {
    double largest = 0;
    for (int mask = 0; mask < masks; mask++) {
      double score = 0;
      double information = 0;
      for (Block block : blocks) {
        double variance = block.variance(noise);
        if (block.trace > BRIGHT * Math.sqrt(variance)) {
          score += block.perExposure[mask] * block.lesser / variance;
          information += Math.pow(block.perExposure[mask], 2) / variance;
        }
      }
      if (score * score > 36 * information) {
        largest = Math.max(largest, Math.abs(score / information));
      }
    }
    return largest;
  }

  private static Block linearise(BlockMatrix q, Lifting lifting) {
    double lesser = q.lesserEigenvalue();
    double gap = q.trace() / 2 - lesser;
    double tilt = (q.q11() - q.q22()) / (4 * gap);
    BlockMatrix projector =
        new BlockMatrix(0.5 - tilt, 0.5 + tilt, -q.re() / (2 * gap), -q.im() / (2 * gap));
    double perFloor = 0;
    double perSlope = 0;
    double[] perExposure = new double[lifting.count()];
    for (int mask = 0; mask < perExposure.length; mask++) {
      double weight =
          projector.q11() * lifting.inverse(Q11, mask)
              + projector.q22() * lifting.inverse(Q22, mask)
              + 2 * projector.re() * lifting.inverse(RE, mask)
              + 2 * projector.im() * lifting.inverse(IM, mask);
      double fitted = lifting.intensity(mask, q) - lesser * lifting.intensity(mask, projector);
      perFloor += weight * weight;
      perSlope += weight * weight * Math.max(fitted, 0);
      perExposure[mask] = weight * fitted;
    }
    return new Block(lesser, q.trace(), perFloor, perSlope, perExposure);
  }

  /** One round of reweighted least squares on the squared eigenvalues. No term may be negative. */
  private NoiseModel fitNoise(NoiseModel previous) {
    NormalEquations equations = new NormalEquations(2);
    double[] alone = new double[2];
    double[] norms = new double[2];
    for (Block block : blocks) {
      double[] row = {block.perFloor, block.perSlope / level};
      double weight = Math.pow(previous.variance(level) / block.variance(previous), 2);
      double squared = block.lesser * block.lesser;
      equations.add(row, squared, weight);
      Arrays.setAll(alone, i -> alone[i] + weight * row[i] * squared);
      Arrays.setAll(norms, i -> norms[i] + weight * row[i] * row[i]);
    }
    double[] terms = new double[2];
    if (!equations.solve(terms) || terms[1] < 0) {
      terms = new double[] {alone[0] / norms[0], 0};
    } else if (terms[0] < 0) {
      terms = new double[] {0, alone[1] / norms[1]};
    }
    double least = Math.max(Math.pow(LEAST_NOISE * level, 2), 1e-6 * terms[1]);
    return new NoiseModel(Math.max(terms[0], least), terms[1] / level);
  }
}
