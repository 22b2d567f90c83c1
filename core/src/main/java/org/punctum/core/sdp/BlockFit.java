package org.punctum.core.sdp;

import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.Samples;

/** Each block's Q by plain least squares, which is used to set up the semidefinite program. */
final class BlockFit {
  /** With fewer values than this, a block has several solutions, and counts as wholly lost. */
  private static final int FEWEST_VALUES = 3;

  private final List<Samples> frames;
  private final DMatrixRMaj inverse;

  BlockFit(MaskSet masks, List<Samples> frames) {
    this.frames = frames;
    double[][] lifted = masks.masks().stream().map(Mask::lifted).toArray(double[][]::new);
    inverse = new DMatrixRMaj(4, masks.count());
    CommonOps_DDRM.pinv(new DMatrixRMaj(lifted), inverse);
  }

  int blocks() {
    return frames.get(0).length();
  }

  boolean isLost(int block) {
    int finite = 0;
    for (Samples frame : frames) {
      finite += Double.isFinite(frame.get(block)) ? 1 : 0;
    }
    return finite < FEWEST_VALUES;
  }

  /** A block that is lost, or else the complete one with the least |Q21|. */
  int weakest() {
    int weakest = blocks() - 1;
    double least = Double.POSITIVE_INFINITY;
    for (int block = 0; block < blocks(); block++) {
      if (isLost(block)) {
        return block;
      }
      double strength = Math.hypot(element(2, block), element(3, block));
      if (strength < least) {
        least = strength;
        weakest = block;
      }
    }
    return weakest;
  }

  /** Roughly √(Q22/Q11), with neither taken below the noise; 1 where that cannot be told. */
  double amplitudeRatio(int block, double noise) {
    double parent = Math.abs(element(0, block));
    double child = Math.abs(element(1, block));
    double floor = noise + 1e-7 * (parent + child);
    double ratio = Math.sqrt((child + floor) / (parent + floor));
    return Double.isFinite(ratio) ? ratio : 1;
  }

  private double element(int index, int block) {
    double sum = 0;
    for (int m = 0; m < frames.size(); m++) {
      sum += inverse.get(index, m) * frames.get(m).get(block);
    }
    return sum;
  }
}
