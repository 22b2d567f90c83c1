package org.punctum.core.sdp;

import java.util.Arrays;
import java.util.List;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.Samples;

/**
 * The linear map A from the unknowns of a {@link TreeMatrix} to intensities, and the intensities b,
 * both scaled to a size of about 1. A lost value has a zero row in A and a zero in b.
 *
 * <p>Vectors over the intensities are the tails of vectors of the noise ball's cone: element 0 is
 * left alone, and mask m of block k is element 1 + k·masks + m.
 */
final class TreeMeasurements {
  private static final double MAX_WEIGHT = 1e6;

  private final Tree tree;
  private final BlockFit fit;
  private final int blocks;

  /** For each mask, the weights of the four unknowns, in the order of {@link TreeCholesky}. */
  private final double[][] rows;

  /** The factor on each row of A and of b: 0 if the value is lost, and otherwise at least 1. */
  private final double[] weights;

  private final double[] intensities;
  private final double throughput;
  private final double intensityUnit;
  private int count;

  TreeMeasurements(Tree tree, MaskSet masks, List<Samples> frames) {
    this.tree = tree;
    fit = new BlockFit(masks, frames);
    blocks = fit.blocks();
    List<double[]> lifted = masks.masks().stream().map(Mask::lifted).toList();
    throughput = lifted.stream().mapToDouble(w -> w[0] + w[1]).sum() / lifted.size();
    rows = lifted.stream().map(w -> new double[] {w[2], w[3], w[1], w[0]}).toArray(double[][]::new);
    for (double[] row : rows) {
      Vectors.scale(row, 1 / throughput);
    }
    weights = new double[1 + blocks * rows.length];
    intensities = new double[weights.length];
    for (int block = 0; block < blocks; block++) {
      if (!fit.isLost(block)) {
        read(frames, block);
      }
    }
    intensityUnit = Vectors.rms(intensities);
    for (int i = 0; i < intensities.length && intensityUnit > 0; i++) {
      intensities[i] /= intensityUnit;
    }
  }

  private void read(List<Samples> frames, int block) {
    for (int m = 0, i = 1 + block * rows.length; m < rows.length; m++, i++) {
      double value = frames.get(m).get(block);
      if (Double.isFinite(value)) {
        count++;
        weights[i] = 1;
        intensities[i] = value;
      }
    }
  }

  /**
   * Raises the rows of faint blocks to the size of the others. That leaves the exact program as it
   * is, and lets it resolve faint entries, through which the phases of Φ must pass.
   */
  TreeMeasurements equilibrate() {
    for (int from = 1; from < weights.length; from += rows.length) {
      double size = Vectors.rms(Arrays.copyOfRange(intensities, from, from + rows.length));
      double weight = Math.min(Math.max(1, 1 / size), MAX_WEIGHT);
      for (int i = from; i < from + rows.length; i++) {
        weights[i] *= weight;
        intensities[i] *= weight;
      }
    }
    return this;
  }

  Tree tree() {
    return tree;
  }

  int blocks() {
    return blocks;
  }

  /** The number of values that take part. */
  int count() {
    return count;
  }

  double[] intensities() {
    return intensities;
  }

  /** What an intensity of 1 here is in the frames. */
  double intensityUnit() {
    return intensityUnit;
  }

  /** What an entry of 1 in X here is in the signal's units. */
  double matrixUnit() {
    return intensityUnit / throughput;
  }

  /** For each block, roughly |child|/|parent|, given the radius of the noise. */
  double[] amplitudeRatios(double radius) {
    double noise = radius * intensityUnit / Math.sqrt(count) / throughput;
    double[] ratios = new double[blocks];
    Arrays.setAll(ratios, block -> fit.amplitudeRatio(block, noise));
    return ratios;
  }

  /** Returns A·x − b. */
  double[] misfit(double[] x) {
    double[] misfit = new double[intensities.length];
    apply(x, misfit);
    Vectors.add(misfit, -1, intensities);
    return misfit;
  }

  /** Returns ‖A·x − b‖ as it is without {@link #equilibrate}. */
  double distance(double[] x) {
    double[] misfit = misfit(x);
    for (int i = 0; i < misfit.length; i++) {
      misfit[i] /= Math.max(1, weights[i]);
    }
    return Vectors.norm(misfit);
  }

  /** Sets the tail of {@code out} to A·x. */
  void apply(double[] x, double[] out) {
    for (int block = 0, i = 1; block < blocks; block++) {
      int at = TreeMatrix.blockAt(block);
      double parent = x[TreeMatrix.diagonalAt(tree.parent(block))];
      for (double[] row : rows) {
        double value = row[0] * x[at] + row[1] * x[at + 1] + row[2] * x[at + 2] + row[3] * parent;
        out[i] = weights[i] * value;
        i++;
      }
    }
  }

  /** Adds Aᵀ times the tail of y to {@code out}. */
  void addAdjoint(double[] y, double[] out) {
    for (int block = 0, i = 1; block < blocks; block++) {
      int at = TreeMatrix.blockAt(block);
      double parent = 0;
      for (double[] row : rows) {
        double value = weights[i] * y[i];
        out[at] += row[0] * value;
        out[at + 1] += row[1] * value;
        out[at + 2] += row[2] * value;
        parent += row[3] * value;
        i++;
      }
      out[TreeMatrix.diagonalAt(tree.parent(block))] += parent;
    }
  }

  /** Adds factor·AᵀA to a sum. */
  void addGram(double factor, TreeCholesky sum) {
    for (int block = 0, i = 1; block < blocks; block++) {
      for (double[] row : rows) {
        sum.addOuter(block, factor * weights[i] * weights[i], row);
        i++;
      }
    }
  }
}
