package org.punctum.core.block;

/**
 * The weighted least-squares fit of a block's values by two or three directions: radial, tangential
 * and perhaps a nuisance. The influence of a direction is the row of (JᵀWJ)⁻¹JᵀW that gives its
 * coefficient.
 */
final class Projection {
  final double[] weight;
  final double[] radial;
  final double[] tangential;
  final double[] nuisance;
  final double[] radialInfluence;
  final double[] tangentialInfluence;
  private final double[] nuisanceInfluence;

  Projection(int masks) {
    weight = new double[masks];
    radial = new double[masks];
    tangential = new double[masks];
    nuisance = new double[masks];
    radialInfluence = new double[masks];
    tangentialInfluence = new double[masks];
    nuisanceInfluence = new double[masks];
  }

  /** Finds the influences from the directions and weights, or returns false if there are none. */
  boolean prepare(boolean withNuisance) {
    if (withNuisance) {
      eliminateNuisance();
    }
    double rr = 0;
    double rt = 0;
    double tt = 0;
    for (int m = 0; m < weight.length; m++) {
      rr += weight[m] * radial[m] * radial[m];
      rt += weight[m] * radial[m] * tangential[m];
      tt += weight[m] * tangential[m] * tangential[m];
    }
    double inverse = 1 / (rr * tt - rt * rt);
    for (int m = 0; m < weight.length; m++) {
      double scale = weight[m] * inverse;
      radialInfluence[m] = scale * (tt * radial[m] - rt * tangential[m]);
      tangentialInfluence[m] = scale * (rr * tangential[m] - rt * radial[m]);
    }
    return inverse > 0 && inverse < Double.POSITIVE_INFINITY;
  }

  /** How much the fit to value m moves with value n. */
  double fitted(int m, int n) {
    return radial[m] * radialInfluence[n]
        + tangential[m] * tangentialInfluence[n]
        + nuisance[m] * nuisanceInfluence[n];
  }

  /** Subtracts the fit from the values that have weight. */
  void remove(double[] values) {
    double byRadial = 0;
    double byTangential = 0;
    double byNuisance = 0;
    for (int m = 0; m < weight.length; m++) {
      byRadial += radialInfluence[m] * values[m];
      byTangential += tangentialInfluence[m] * values[m];
      byNuisance += nuisanceInfluence[m] * values[m];
    }
    for (int m = 0; m < weight.length; m++) {
      if (weight[m] > 0) {
        values[m] -= byRadial * radial[m] + byTangential * tangential[m] + byNuisance * nuisance[m];
      }
    }
  }

  /** Makes the other two directions orthogonal to the nuisance (Frisch and Waugh, 1933). */
  private void eliminateNuisance() {
    double norm = 0;
    double withRadial = 0;
    double withTangential = 0;
    for (int m = 0; m < weight.length; m++) {
      double weighted = weight[m] * nuisance[m];
      norm += weighted * nuisance[m];
      withRadial += weighted * radial[m];
      withTangential += weighted * tangential[m];
    }
    for (int m = 0; m < weight.length; m++) {
      double unit = nuisance[m] / norm;
      nuisanceInfluence[m] = weight[m] * unit;
      radial[m] -= withRadial * unit;
      tangential[m] -= withTangential * unit;
    }
  }
}
