package org.punctum.core.calibrate;

import static org.ejml.dense.row.CommonOps_DDRM.dot;
import static org.ejml.dense.row.CommonOps_DDRM.mult;
import static org.ejml.dense.row.CommonOps_DDRM.multTransA;
import static org.ejml.dense.row.CommonOps_DDRM.trace;

import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.NormOps_DDRM;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Mask;

/**
 * Fits one mask to blocks whose Q is known. A value is linear in Q, with the weights of a·a*. They
 * are found by least squares, cut to rank one, and polished by Gauss–Newton steps in a itself.
 */
final class MaskFit {
  private static final int STEPS = 8;

  /** Past this condition number of the scaled normal equations, the object does not fix a mask. */
  private static final double MAX_CONDITION = 1e8;

  private final DMatrixRMaj gram = new DMatrixRMaj(4, 4);
  private final DMatrixRMaj moments = new DMatrixRMaj(4, 1);
  private double squares;
  private double sum;
  private double weights;
  private long count;

  /**
   * A fitted mask.
   *
   * @param error the standard error of its coefficients, over their size
   * @param explained the share of the frame's variance that it accounts for
   */
  record Fitted(Mask mask, double error, double explained) {}

  void add(BlockMatrix q, double value, double weight) {
    double[] parts = {q.q11(), q.q22(), q.re(), q.im()};
    for (int i = 0; i < 4; i++) {
      moments.data[i] += weight * parts[i] * value;
      for (int j = 0; j < 4; j++) {
        gram.data[4 * i + j] += weight * parts[i] * parts[j];
      }
    }
    squares += weight * value * value;
    sum += weight * value;
    weights += weight;
    count++;
  }

  Fitted solve() {
    requireDetermined();
    DMatrixRMaj linear = new DMatrixRMaj(4, 1);
    CommonOps_DDRM.solve(gram, moments, linear);
    Mask mask = rankOne(linear.data);
    DMatrixRMaj covariance = new DMatrixRMaj(4, 4);
    for (int step = 0; step < STEPS; step++) {
      DMatrixRMaj slopes = slopes(mask);
      covariance = inverseBeyondPhase(multTransA(slopes, mult(gram, slopes, null), null), mask);
      double[] move = mult(covariance, multTransA(slopes, gradient(mask), null), null).data;
      mask =
          new Mask(
              mask.a0().plus(new Complex(move[0], move[1])),
              mask.a1().plus(new Complex(move[2], move[3])));
    }
    DMatrixRMaj row = new DMatrixRMaj(mask.lifted());
    double left = Math.max(squares - dot(row, moments) - dot(row, gradient(mask)), 0);
    double size = mask.a0().squaredModulus() + mask.a1().squaredModulus();
    return new Fitted(
        mask,
        Math.sqrt(left / (double) Math.max(count - 3, 1) * trace(covariance) / size),
        1 - left / (squares - sum * sum / weights));
  }

  /** Minus half the gradient of the sum of squares, by the weights of Q's parts. */
  private DMatrixRMaj gradient(Mask mask) {
    DMatrixRMaj gradient = moments.copy();
    CommonOps_DDRM.multAdd(-1, gram, new DMatrixRMaj(mask.lifted()), gradient);
    return gradient;
  }

  private void requireDetermined() {
    DMatrixRMaj scaled = new DMatrixRMaj(4, 4);
    boolean positive = true;
    for (int i = 0; i < 4; i++) {
      positive &= gram.get(i, i) > 1e-16 * gram.get(1, 1);
      for (int j = 0; j < 4; j++) {
        scaled.set(i, j, gram.get(i, j) / Math.sqrt(gram.get(i, i)) / Math.sqrt(gram.get(j, j)));
      }
    }
    if (!positive || !(NormOps_DDRM.conditionP2(scaled) < MAX_CONDITION)) {
      throw new PunctumException(
          "The known object does not determine the masks. Use one whose entries vary in both"
              + " amplitude and phase, such as a diffuser, and check that no frame is wholly lost.");
    }
  }

  private static Mask rankOne(double[] row) {
    BlockMatrix outer = new BlockMatrix(row[0], row[1], row[2] / 2, row[3] / 2);
    if (!(outer.firstIntensity() + outer.secondIntensity() > 0)) {
      throw new PunctumException("A frame is dark, so its mask cannot be fitted.");
    }
    return new Mask(
        new Complex(Math.sqrt(outer.firstIntensity()), 0),
        Complex.polar(Math.sqrt(outer.secondIntensity()), Math.atan2(outer.im(), outer.re())));
  }

  /** A mask's own phase has no effect, so that direction is made stiff before inverting. */
  private static DMatrixRMaj inverseBeyondPhase(DMatrixRMaj curvature, Mask mask) {
    DMatrixRMaj turn =
        new DMatrixRMaj(
            new double[] {-mask.a0().im(), mask.a0().re(), -mask.a1().im(), mask.a1().re()});
    CommonOps_DDRM.multAddTransB(1e3 * trace(curvature) / dot(turn, turn), turn, turn, curvature);
    CommonOps_DDRM.invert(curvature);
    return curvature;
  }

  /** The derivatives of {@link Mask#lifted} by Re a0, Im a0, Re a1 and Im a1. */
  private static DMatrixRMaj slopes(Mask mask) {
    Complex a = mask.a0();
    Complex b = mask.a1();
    double[][] halves = {
      {a.re(), a.im(), 0, 0},
      {0, 0, b.re(), b.im()},
      {b.re(), b.im(), a.re(), a.im()},
      {b.im(), -b.re(), -a.im(), a.re()}
    };
    DMatrixRMaj slopes = new DMatrixRMaj(halves);
    CommonOps_DDRM.scale(2, slopes);
    return slopes;
  }
}
