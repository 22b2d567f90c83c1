package org.punctum.core.block;

import java.io.Serializable;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;

/**
 * The linear map b = L·(Q11, Q22, Re Q21, Im Q21) of a set of masks, and its pseudo-inverse.
 *
 * <p>Phase steps see Q11 and Q22 only as a sum, which the inverse returns as Q22, with Q11 = 0.
 */
public final class Lifting implements Serializable {
  private static final long serialVersionUID = 1L;

  public static final int Q11 = 0;
  public static final int Q22 = 1;
  public static final int RE = 2;
  public static final int IM = 3;

  private final MaskSet masks;
  private final double[][] columns;
  private final double[][] dual;
  private final double[] means = new double[4];

  public Lifting(MaskSet masks) {
    this(masks, masks.masks().stream().map(Mask::lifted).toArray(double[][]::new));
  }

  /** For masks whose rows of L were fitted. Anything past a row's fourth number is ignored. */
  public Lifting(MaskSet masks, double[][] rows) {
    this.masks = masks;
    int count = masks.count();
    int first = firstMeasured();
    columns = new double[4][count];
    dual = new double[4][count];
    DMatrixRMaj measured = new DMatrixRMaj(count, 4 - first);
    for (int m = 0; m < count; m++) {
      double[] row = rows[m];
      for (int j = 0; j < 4; j++) {
        columns[j][m] = row[j];
        means[j] += row[j] / count;
      }
      System.arraycopy(row, first, measured.data, m * (4 - first), 4 - first);
    }
    DMatrixRMaj inverse = new DMatrixRMaj(4 - first, count);
    CommonOps_DDRM.pinv(measured, inverse);
    for (int j = first; j < 4; j++) {
      System.arraycopy(inverse.data, (j - first) * count, dual[j], 0, count);
    }
  }

  public MaskSet masks() {
    return masks;
  }

  public int count() {
    return columns[0].length;
  }

  /** Solves for Q from all of a block's values. */
  public BlockMatrix matrix(double[] values) {
    return new BlockMatrix(
        part(Q11, values), part(Q22, values), part(RE, values), part(IM, values));
  }

  /** Solves for one of Q's four parts. */
  public double part(int part, double[] values) {
    double[] weights = dual[part];
    if (weights.length == 4) { // A loop this short costs several times its arithmetic.
      return weights[0] * values[0]
          + weights[1] * values[1]
          + weights[2] * values[2]
          + weights[3] * values[3];
    }
    double sum = 0;
    for (int m = 0; m < weights.length; m++) {
      sum += weights[m] * values[m];
    }
    return sum;
  }

  /** The weight of a mask's value in one of Q's parts. */
  public double inverse(int part, int mask) {
    return dual[part][mask];
  }

  /** The variance of one of Q's parts when each value has variance 1. */
  public double noiseGain(int part) {
    return part(part, dual[part]);
  }

  /** What a mask records of Q. */
  public double intensity(int mask, BlockMatrix q) {
    return columns[Q11][mask] * q.q11()
        + columns[Q22][mask] * q.q22()
        + columns[RE][mask] * q.re()
        + columns[IM][mask] * q.im();
  }

  /** What the masks record of Q, on average. */
  public double meanIntensity(BlockMatrix q) {
    return means[Q11] * q.q11() + means[Q22] * q.q22() + means[RE] * q.re() + means[IM] * q.im();
  }

  /** The weight of one of Q's parts in {@link #meanIntensity}. */
  public double meanWeight(int part) {
    return means[part];
  }

  int firstMeasured() {
    return masks.stepped() ? Q22 : Q11;
  }

  /** The weight of one of Q's parts in each mask's value. */
  double[] column(int part) {
    return columns[part];
  }

  /** The weight of each mask's value in one of Q's parts. */
  double[] dual(int part) {
    return dual[part];
  }
}
