package org.punctum.core.fringe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.punctum.core.fringe.FrameModel.Term;

/**
 * The solution of {@link FitEquations} for some kinds of parameter, and its uncertainty. A weak
 * prior holds whatever the frames leave open at its starting value.
 */
final class FitStep {
  /** A patch takes part in the fit that it is compared with, which hides some of its scatter. */
  private static final double LEVERAGE = 1.2;

  /** The change of each parameter. */
  final double[] change;

  /** The fall in χ² that the change should bring. It is NaN if there is no solution. */
  final double gain;

  private final FrameModel model;
  private final FitEquations equations;
  private final int[] free;
  private final DMatrixRMaj covariance;

  FitStep(FitEquations equations, FrameModel model, FrameModel start, Set<Term> terms) {
    this.equations = equations;
    this.model = model;
    free =
        IntStream.range(0, model.size())
            .filter(j -> terms.contains(model.termOf(j)))
            .filter(model::fitted)
            .toArray();
    covariance = new DMatrixRMaj(free.length, free.length);
    double[] right = new double[model.size()];
    for (int a = 0; a < free.length; a++) {
      int j = free[a];
      for (int b = 0; b <= a; b++) {
        covariance.set(a, b, equations.matrix[j][free[b]]);
        covariance.set(b, a, equations.matrix[j][free[b]]);
      }
      double precision = 1 / (prior(j) * prior(j));
      covariance.add(a, a, precision);
      right[j] = precision * (start.get(j) - model.get(j));
      for (double[] score : equations.scores) {
        right[j] += score[j];
      }
    }
    boolean solved = CommonOps_DDRM.invertSPD(covariance, covariance);
    change = solve(right);
    gain = solved ? SmoothBasis.dot(change, right) : Double.NaN;
  }

  int unknowns() {
    return free.length;
  }

  /** Changes of the parameters whose outer products add up to their covariance (the sandwich). */
  List<double[]> scatter(double margin) {
    double[] mean = new double[model.size()];
    for (double[] score : equations.scores) {
      Arrays.setAll(mean, j -> mean[j] + score[j] / LitPixels.PATCHES);
    }
    List<double[]> changes = new ArrayList<>();
    for (double[] score : equations.scores) {
      double[] deviation = new double[mean.length];
      Arrays.setAll(deviation, j -> margin * LEVERAGE * (score[j] - mean[j]));
      changes.add(solve(deviation));
    }
    return changes;
  }

  /** The same for what only the prior holds. */
  List<double[]> unresolved() {
    List<double[]> changes = new ArrayList<>();
    for (int a = 0; a < free.length; a++) {
      double prior = prior(free[a]);
      if (covariance.get(a, a) > 1e-3 * prior * prior) {
        double[] pull = new double[model.size()];
        pull[free[a]] = 1 / prior;
        changes.add(solve(pull));
      }
    }
    return changes;
  }

  /** How many standard errors a shared parameter lies from 0, after the change. */
  double significance(Term shared) {
    int j = model.index(shared, 0);
    int a = Arrays.binarySearch(free, j);
    double scatter = scatter(1).stream().mapToDouble(one -> one[j] * one[j]).sum();
    return Math.abs(model.get(j) + change[j]) / Math.sqrt(Math.max(covariance.get(a, a), scatter));
  }

  /**
   * The further change that sets a shared parameter to 0, and moves the others to make up for it.
   */
  double[] without(Term shared) {
    int j = model.index(shared, 0);
    double[] pull = new double[model.size()];
    int a = Arrays.binarySearch(free, j);
    pull[j] = -(model.get(j) + change[j]) / covariance.get(a, a);
    return solve(pull);
  }

  private double prior(int index) {
    return model.termOf(index) == Term.REFLECTION ? 0.2 : 0.5;
  }

  private double[] solve(double[] right) {
    double[] solution = new double[right.length];
    for (int a = 0; a < free.length; a++) {
      for (int b = 0; b < free.length; b++) {
        solution[free[a]] += covariance.unsafe_get(a, b) * right[free[b]];
      }
    }
    return solution;
  }
}
