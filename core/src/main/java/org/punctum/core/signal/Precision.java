package org.punctum.core.signal;

/** The width of the floating-point numbers in which a signal is held. */
public enum Precision {
  FLOAT,
  DOUBLE;

  public int bytes() {
    return this == FLOAT ? Float.BYTES : Double.BYTES;
  }

  /** Returns {@code length} zeros. */
  public Samples allocate(int length) {
    return this == FLOAT ? Samples.of(new float[length]) : Samples.of(new double[length]);
  }
}
