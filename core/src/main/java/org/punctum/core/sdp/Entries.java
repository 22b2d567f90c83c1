package org.punctum.core.sdp;

import org.punctum.core.optics.Complex;
import org.punctum.core.signal.ComplexSamples;

/** Single entries of complex vectors. */
public final class Entries {
  private Entries() {}

  public static Complex at(ComplexSamples values, int index) {
    return new Complex(values.re().get(index), values.im().get(index));
  }
}
