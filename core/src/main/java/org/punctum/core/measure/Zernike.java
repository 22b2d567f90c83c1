package org.punctum.core.measure;

import java.util.List;

/**
 * A Zernike polynomial in the order and normalisation of Noll, J. Opt. Soc. Am. 66, 207 (1976): its
 * mean square over the unit disc is 1.
 *
 * @param n the radial degree
 * @param m the azimuthal frequency, which is negative for a sine
 */
public record Zernike(int n, int m) {
  /** All the terms up to the 14th degree. */
  public static final int MOST_TERMS = 120;

  private static final List<String> FAMILIES =
      List.of("spherical", "coma", "astigmatism", "trefoil", "tetrafoil", "pentafoil", "hexafoil");

  private static final List<String> RANKS =
      List.of("", "secondary_", "tertiary_", "quaternary_", "fifth_", "sixth_", "seventh_");

  /** Returns the term of Noll's index j, from 1. An even j is a cosine. */
  public static Zernike noll(int j) {
    int n = 0;
    while ((n + 1) * (n + 2) / 2 < j) {
      n++;
    }
    int place = j - n * (n + 1) / 2;
    int m = place - (place + n) % 2;
    return new Zernike(n, j % 2 == 0 ? m : -m);
  }

  /** Returns a name in lower case, such as {@code coma_x} or {@code secondary_spherical}. */
  public String name() {
    int order = Math.abs(m);
    if (n == 0 || (n == 2 && m == 0)) {
      return n == 0 ? "piston" : "defocus";
    }
    String axis = order == 1 ? (m > 0 ? "_x" : "_y") : m > 0 ? "_cos" : m < 0 ? "_sin" : "";
    if (n == 1) {
      return "tilt" + axis;
    }
    int lowest = order < 2 ? 4 - order : order;
    String family = order < FAMILIES.size() ? FAMILIES.get(order) : order + "_foil";
    return RANKS.get((n - lowest) / 2) + family + axis;
  }

  /** Returns the value at a point. The angle runs from the x axis towards the y axis. */
  double at(double x, double y) {
    int order = Math.abs(m);
    // The radial part is ρ^|m| times the Jacobi polynomial P(0, |m|) of 2ρ² − 1.
    double t = 2 * (x * x + y * y) - 1;
    double before = 0;
    double jacobi = 1;
    for (int k = 1; k <= (n - order) / 2; k++) {
      double s = 2 * k + order;
      double next =
          k == 1
              ? (s * t - order) / 2
              : ((s - 1) * (s * (s - 2) * t - order * order) * jacobi
                      - 2 * (k - 1) * (k + order - 1) * s * before)
                  / (2 * k * (k + order) * (s - 2));
      before = jacobi;
      jacobi = next;
    }
    double angle = order * Math.atan2(y, x);
    double around = Math.pow(Math.hypot(x, y), order) * (m < 0 ? Math.sin(angle) : Math.cos(angle));
    return Math.sqrt((m == 0 ? 1 : 2) * (n + 1)) * jacobi * around;
  }
}
