package org.punctum.core.solve;

import java.io.Serializable;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.optics.Complex;

/**
 * A block of Φ, which links one entry to the next.
 *
 * @param broken whether it gives no phase difference, because it is lost or an entry is zero
 * @param inverseCross 1/|Q21|², to which the variance of its phase difference is proportional
 * @param weight its share of a ring's closure error, before normalising
 * @param intensity the mean of its values
 */
record ChainLink(
    BlockMatrix q, boolean broken, double inverseCross, double weight, double intensity)
    implements Serializable {
  /**
   * The weight of a broken link. It is so large that the other links take none of the closure
   * error.
   */
  static final double BROKEN_WEIGHT = 1e200;

  /** What lies beyond the ends of an open chain. */
  static final ChainLink NONE = new ChainLink(BlockMatrix.LOST, true, BROKEN_WEIGHT, 0, 0);

  static ChainLink broken(BlockMatrix q, double intensity) {
    return new ChainLink(q, true, BROKEN_WEIGHT, BROKEN_WEIGHT, intensity);
  }

  /** The phase difference from the first entry to the second, as a complex number of modulus 1. */
  Complex phasor() {
    if (broken) {
      return Complex.ONE;
    }
    double inverse = Math.sqrt(inverseCross);
    return new Complex(q.re() * inverse, q.im() * inverse);
  }

  /** The first entry's intensity, roughly, to weigh errors of phase by. */
  double energy() {
    return q.lost() ? 0 : Math.max(q.q11(), 0);
  }
}
