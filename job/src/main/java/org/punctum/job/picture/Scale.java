package org.punctum.job.picture;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;

/** The values at the two ends of a colour bar. Values beyond them take the end's colour. */
public record Scale(double low, double high) {
  /** One turn of phase. */
  public static final Scale TURN = new Scale(-Math.PI, Math.PI);

  /** One value in this many is left beyond each end of a robust scale. */
  private static final int OUTLIER_RARITY = 200;

  /**
   * Returns the range of the finite values without the extreme 0.5 % at each end, and at least one,
   * so that a hot pixel cannot darken the rest. A sparse picture, which that would leave flat,
   * loses only its single extremes, or none.
   */
  public static Scale robust(double[] values) {
    double[] sorted = Arrays.stream(values).filter(Double::isFinite).sorted().toArray();
    int count = sorted.length;
    if (count == 0) {
      return new Scale(0, 1);
    }
    for (int dropped : new int[] {1 + count / OUTLIER_RARITY, 1}) {
      if (count > 4 * dropped && sorted[dropped] < sorted[count - 1 - dropped]) {
        return new Scale(sorted[dropped], sorted[count - 1 - dropped]);
      }
    }
    return new Scale(sorted[0], sorted[count - 1]);
  }

  public Scale fromZero() {
    return new Scale(0, high);
  }

  /** Returns where a value lies, from 0 at the low end to 1 at the high end. */
  public double fraction(double value) {
    return high > low ? Math.max(0, Math.min(1, (value - low) / (high - low))) : 0;
  }

  public String lowLabel() {
    return equals(TURN) ? "−π" : label(low);
  }

  public String highLabel() {
    return equals(TURN) ? "π" : label(high);
  }

  /** Returns a number to three significant digits, in any locale. */
  public static String label(double value) {
    if (!Double.isFinite(value)) {
      return String.valueOf(value);
    }
    BigDecimal rounded = new BigDecimal(value, new MathContext(3)).stripTrailingZeros();
    int exponent = rounded.precision() - rounded.scale() - 1;
    return exponent >= -3 && exponent < 5
        ? rounded.toPlainString()
        : rounded.scaleByPowerOfTen(-exponent).toPlainString() + "e" + exponent;
  }
}
