package org.punctum.core.fourier;

/** Which way a discrete Fourier transform goes. Signs and scaling are NumPy's. */
public enum Direction {
  /** X[k] = Σ x[n]·e^(−2πi·kn/N). */
  FORWARD,
  /** x[n] = (1/N) Σ X[k]·e^(+2πi·kn/N). */
  INVERSE;

  /** Returns the sign of the exponent. */
  public int sign() {
    return this == FORWARD ? -1 : 1;
  }

  /** Returns the factor that a transform of this length carries. */
  public double scale(long length) {
    return this == FORWARD ? 1 : 1.0 / length;
  }
}
