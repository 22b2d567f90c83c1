package org.punctum.core.chain;

import java.io.Serializable;
import org.punctum.core.block.BlockMatrix;
import org.punctum.core.optics.Complex;

/**
 * A Φ block as the link from one entry to the next.
 *
 * @param cut whether it gives no phase at all, because it is lost or an entry is zero
 * @param weakness 1/|Q21|², to which the variance of its turn is proportional
 * @param slack its weight when a ring's closure error is shared out
 * @param intensity the mean of its values
 */
record Link(BlockMatrix q, boolean cut, double weakness, double slack, double intensity)
    implements Serializable {
  /** The slack of a cut: so much that the other links take none of the closure error. */
  static final double ENDLESS = 1e200;

  /** What lies beyond the ends of an open chain. */
  static final Link NONE = new Link(BlockMatrix.LOST, true, ENDLESS, 0, 0);

  static Link cut(BlockMatrix q, double intensity) {
    return new Link(q, true, ENDLESS, ENDLESS, intensity);
  }

  /** The phase from the first entry to the second, as a unit number. */
  Complex turn() {
    if (cut) {
      return Complex.ONE;
    }
    double inverse = Math.sqrt(weakness);
    return new Complex(q.re() * inverse, q.im() * inverse);
  }

  /** The first entry's intensity, roughly, to weigh errors of phase by. */
  double energy() {
    return q.lost() ? 0 : Math.max(q.q11(), 0);
  }
}
