package org.punctum.core.sdp;

import java.util.function.IntToDoubleFunction;

/** How far A(X) may lie from the intensities b. It is the radius ρ in ‖A(X) − b‖₂ ≤ ρ. */
public final class NoiseBall {
  /** The exact program, A(X) = b. */
  public static final NoiseBall EXACT = ofRadius(0);

  private final IntToDoubleFunction radiusOfCount;

  private NoiseBall(double size, IntToDoubleFunction radiusOfCount) {
    if (!(size >= 0 && Double.isFinite(size))) {
      throw new IllegalArgumentException("a ball's size must be finite and not negative: " + size);
    }
    this.radiusOfCount = radiusOfCount;
  }

  public static NoiseBall ofRadius(double radius) {
    return new NoiseBall(radius, count -> radius);
  }

  /**
   * The ball of radius √L·σ, the norm to expect of noise with deviation σ on the L values that are
   * not lost. The paper prints L·σ², which is the square of that.
   */
  public static NoiseBall ofNoise(double deviation) {
    return new NoiseBall(deviation, count -> Math.sqrt(count) * deviation);
  }

  double radius(int count) {
    return radiusOfCount.applyAsDouble(count);
  }

  /**
   * The price P, in trace, of leaving the ball by one unit. The exact program has a single feasible
   * point and a noisy one may have none, but with this way out both have an interior. The penalty
   * is exact: while P exceeds the constraint's multiplier, which is of the order √L, the solution
   * stays in the ball. If no X fits, it is all but the closest one.
   */
  static double penalty(int count) {
    return 1e3 * Math.sqrt(count);
  }
}
