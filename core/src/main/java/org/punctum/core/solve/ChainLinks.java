package org.punctum.core.solve;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.block.PartialFit;

/**
 * A batch of Φ's blocks, each solved by itself. A block links one entry to the next. All links go
 * through vectorised loops, and the few that are lost or have a zero entry are then corrected one
 * by one.
 */
final class ChainLinks {
  /**
   * The weight of a broken link. It is so large that the other links take none of the closure
   * error.
   */
  static final double BROKEN_WEIGHT = 1e200;

  /** A Q21 below this many rounding errors of the block's values has no phase. */
  private static final double ROUNDING_ERRORS = 128;

  /**
   * Nor has one below this share of the values, which is how a transform in doubles rounds zero.
   */
  private static final double TRANSFORM_ROUNDING = 1e-12;

  /**
   * One link.
   *
   * @param broken whether it gives no phase difference, because it is lost or an entry is zero
   * @param inverseCross 1/|Q21|², to which the variance of its phase difference is proportional
   * @param weight its share of a ring's closure error, before normalising
   * @param intensity the mean of its values
   */
  record Link(BlockMatrix q, boolean broken, double inverseCross, double weight, double intensity)
      implements Serializable {
    /** What lies beyond the ends of an open chain. */
    static final Link NONE = new Link(BlockMatrix.LOST, true, BROKEN_WEIGHT, 0, 0);
  }

  /** The fields of each {@link Link}. */
  final boolean[] broken = new boolean[BlockBatch.CAPACITY];

  final double[] inverseCross = array();
  final double[] weight = array();
  final double[] intensity = array();

  /** The phase difference from the first entry to the second, as a complex number of modulus 1. */
  final double[] phasorRe = array();

  final double[] phasorIm = array();

  /** The first entry's intensity, roughly, to weigh errors of phase by. */
  final double[] energy = array();

  /**
   * The intensities of the two entries, and the trace of Q. They are NaN if the link is lost. See
   * {@link #factorize}.
   */
  final double[] firstIntensity = array();

  final double[] secondIntensity = array();
  final double[] trace = array();

  private final double[] q11 = array();
  private final double[] q22 = array();
  private final double[] re = array();
  private final double[] im = array();
  private final double[] cross = array();
  private final double[] scratch = array();
  private final Lifting lifting;
  private final double saturation;
  private final long lastBlock;
  private final @Nullable NoiseModel assumed;
  private final BlockBatch batch;
  private final PartialFit partialFit;
  private final double[] values;
  private int size;

  /** Takes the noise by which links are weighted, which is null for the algebraic estimator. */
  ChainLinks(Lifting lifting, double saturation, long lastBlock, @Nullable NoiseModel assumed) {
    this.lifting = lifting;
    this.saturation = saturation;
    this.lastBlock = lastBlock;
    this.assumed = assumed;
    batch = new BlockBatch(lifting.count());
    partialFit = PartialFit.free(lifting);
    values = new double[lifting.count()];
  }

  int size() {
    return size;
  }

  Link get(int i) {
    return new Link(matrix(i), broken[i], inverseCross[i], weight[i], intensity[i]);
  }

  /** Finds Q and the phase difference of a tile's blocks from {@code from} on. */
  void solve(Tile tile, int from) {
    batch.load(tile.frames(), from, saturation);
    size = batch.size();
    batch.solve(lifting, Lifting.Q11, q11);
    batch.solve(lifting, Lifting.Q22, q22);
    batch.solve(lifting, Lifting.RE, re);
    batch.solve(lifting, Lifting.IM, im);
    refitLost(tile, from);
    findIntensities();
    findCross();
    findPhasors();
    findWeights(tile.firstBlock() + from);
    markBroken(Math.max(ROUNDING_ERRORS * tile.precision().rounding(), TRANSFORM_ROUNDING));
  }

  /**
   * Finds the entries' intensities from the top eigenpair, as {@link BlockMatrix#firstIntensity}
   * does.
   */
  void factorize() {
    findGaps();
    findShares();
    for (int i = 0; i < size; i++) {
      if (broken[i]) {
        BlockMatrix q = matrix(i);
        firstIntensity[i] = q.lost() ? Double.NaN : q.firstIntensity();
        secondIntensity[i] = q.lost() ? Double.NaN : q.secondIntensity();
      }
    }
  }

  private void refitLost(Tile tile, int from) {
    for (int i = 0; i < size; i++) {
      if (!Double.isFinite(q11[i] + q22[i] + re[i] + im[i])) {
        BlockBatch.read(tile.frames(), from + i, saturation, values);
        BlockMatrix fitted = partialFit.fit(values);
        BlockMatrix q = fitted.lost() ? BlockMatrix.LOST : fitted;
        q11[i] = q.q11();
        q22[i] = q.q22();
        re[i] = q.re();
        im[i] = q.im();
      }
    }
  }

  private void findIntensities() {
    double ofQ11 = lifting.meanWeight(Lifting.Q11);
    double ofQ22 = lifting.meanWeight(Lifting.Q22);
    double ofRe = lifting.meanWeight(Lifting.RE);
    double ofIm = lifting.meanWeight(Lifting.IM);
    for (int i = 0; i < size; i++) {
      intensity[i] = ofQ11 * q11[i] + ofQ22 * q22[i] + ofRe * re[i] + ofIm * im[i];
    }
    for (int i = 0; i < size; i++) {
      trace[i] = q11[i] + q22[i];
      energy[i] = (q11[i] + Math.abs(q11[i])) * 0.5;
    }
  }

  private void findCross() {
    for (int i = 0; i < size; i++) {
      cross[i] = re[i] * re[i] + im[i] * im[i];
      inverseCross[i] = 1 / cross[i];
    }
  }

  private void findPhasors() {
    for (int i = 0; i < size; i++) {
      double inverse = Math.sqrt(inverseCross[i]);
      phasorRe[i] = re[i] * inverse;
      phasorIm[i] = im[i] * inverse;
    }
  }

  private void findWeights(long firstBlock) {
    if (assumed == null) {
      Arrays.fill(weight, 0);
      if (firstBlock + size - 1 == lastBlock) {
        weight[size - 1] = 1;
      }
      return;
    }
    double floor = assumed.floor();
    double halfSlope = assumed.slope() / 2;
    for (int i = 0; i < size; i++) {
      weight[i] = (floor + halfSlope * (intensity[i] + Math.abs(intensity[i]))) * inverseCross[i];
    }
  }

  private void markBroken(double tolerance) {
    for (int i = 0; i < size; i++) {
      double least = tolerance * trace[i];
      broken[i] = !(cross[i] > least * least + 1 / BROKEN_WEIGHT);
      if (broken[i]) {
        inverseCross[i] = BROKEN_WEIGHT;
        weight[i] = BROKEN_WEIGHT;
        phasorRe[i] = 1;
        phasorIm[i] = 0;
        if (Double.isNaN(trace[i])) {
          intensity[i] = 0;
          energy[i] = 0;
        }
      }
    }
  }

  /**
   * Leaves g = √(h² + |Q21|²) in the scratch array, and g − |h| as the first intensity. Here h =
   * (Q11 − Q22)/2.
   */
  private void findGaps() {
    for (int i = 0; i < size; i++) {
      double half = (q11[i] - q22[i]) * 0.5;
      scratch[i] = Math.sqrt(half * half + cross[i]);
    }
    for (int i = 0; i < size; i++) {
      firstIntensity[i] = cross[i] / (scratch[i] + Math.abs(q11[i] - q22[i]) * 0.5);
    }
  }

  /** The intensities are λ·(g ± h)/(2g), written so that nothing cancels or branches. */
  private void findShares() {
    for (int i = 0; i < size; i++) {
      double top = trace[i] * 0.5 + scratch[i];
      scratch[i] = (top + Math.abs(top)) * 0.25 / scratch[i];
    }
    for (int i = 0; i < size; i++) {
      double half = (q11[i] - q22[i]) * 0.5;
      secondIntensity[i] = scratch[i] * (firstIntensity[i] + (Math.abs(half) - half));
    }
    for (int i = 0; i < size; i++) {
      double half = (q11[i] - q22[i]) * 0.5;
      firstIntensity[i] = scratch[i] * (firstIntensity[i] + (Math.abs(half) + half));
    }
  }

  private BlockMatrix matrix(int i) {
    return new BlockMatrix(q11[i], q22[i], re[i], im[i]);
  }

  private static double[] array() {
    return new double[BlockBatch.CAPACITY];
  }
}
