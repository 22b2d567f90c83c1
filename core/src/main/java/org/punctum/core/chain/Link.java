package org.punctum.core.chain;

import java.io.Serializable;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.optics.Complex;

/**
 * A Φ block as the link from one entry to the next.
 *
 * @param cut whether it gives no phase at all, because it is lost or an entry is zero
 * @param slack its weight when a ring's closure error is shared out
 * @param intensity the mean of its values
 */
record Link(BlockMatrix q, boolean cut, double slack, double intensity) implements Serializable {
  /** The slack of a cut: so much that the other links take none of the closure error. */
  static final double ENDLESS = 1e200;

  /** What lies beyond the ends of an open chain. */
  static final Link NONE = new Link(BlockMatrix.LOST, true, 0, 0);

  /** The phase from the first entry to the second, as a unit number. */
  Complex turn() {
    if (cut) {
      return Complex.ONE;
    }
    double inverse = 1 / Math.sqrt(q.cross());
    return new Complex(q.re() * inverse, q.im() * inverse);
  }

  /** The first entry's intensity, roughly, to weigh errors of phase by. */
  double energy() {
    return q.lost() ? 0 : Math.max(q.q11(), 0);
  }

  /** 1/|Q21|², to which the variance of the turn is proportional. */
  double weakness() {
    return cut ? ENDLESS : 1 / q.cross();
  }
}
