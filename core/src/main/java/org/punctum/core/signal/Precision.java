package org.punctum.core.signal;

/** The width of the floating-point numbers in which a signal is held. */
public enum Precision {
  FLOAT,
  DOUBLE;

  public int bytes() {
    return this == FLOAT ? Float.BYTES : Double.BYTES;
  }

  /** The largest relative error of rounding one number. */
  public double rounding() {
    return this == FLOAT ? 0x1p-24 : 0x1p-53;
  }

  /** Returns {@code length} zeros. */
  public Samples allocate(int length) {
    return this == FLOAT ? Samples.of(new float[length]) : Samples.of(new double[length]);
  }
}
