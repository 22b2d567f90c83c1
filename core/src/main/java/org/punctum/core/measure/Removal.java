package org.punctum.core.measure;

/** The terms of alignment that are taken out of a map. Each choice includes those before it. */
public enum Removal {
  NONE(0),
  PISTON(1),
  TILT(3),
  DEFOCUS(4);

  private final int terms;

  Removal(int terms) {
    this.terms = terms;
  }

  /** Returns the sum of these terms that is nearest to an unwrapped map. */
  SeparablePhase fit(PhaseMap map, Circle circle) {
    double[] coefficients = ZernikeFit.nearest(map, circle, terms);
    double middle = at(coefficients, 0, 0);
    return SeparablePhase.of(
        map.shape(),
        row -> at(coefficients, 0, (row - circle.row()) / circle.radius()),
        column -> at(coefficients, (column - circle.column()) / circle.radius(), 0) - middle);
  }

  private static double at(double[] coefficients, double x, double y) {
    double sum = 0;
    for (int j = 0; j < coefficients.length; j++) {
      sum += coefficients[j] * Zernike.noll(j + 1).at(x, y);
    }
    return sum;
  }
}
