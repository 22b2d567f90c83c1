package org.punctum.core.bench;

import java.util.ArrayList;
import java.util.List;

/** Limited-memory BFGS with backtracking (Nocedal and Wright 2006, algorithms 7.4 and 7.5). */
final class Lbfgs {
  private static final int MEMORY = 6;
  private static final int MOST_BACKTRACKS = 6;
  private static final double SHRINK = 0.3;

  /** A field, with the objective's value and gradient there. */
  record Point(FloatField x, double value, FloatField gradient) {}

  /** What is minimised. */
  interface Objective {
    Point at(FloatField x);
  }

  private record Step(FloatField move, FloatField change, double curvature) {}

  private Lbfgs() {}

  /**
   * Stops after {@code mostSteps}, or when two steps in a row gain less than {@code negligible}.
   *
   * @param firstScale about one over the objective's curvature
   */
  static FloatField minimise(
      Objective objective, FloatField start, double firstScale, int mostSteps, double negligible) {
    List<Step> history = new ArrayList<>();
    Point here = objective.at(start);
    double scale = firstScale;
    for (int step = 0, small = 0; step < mostSteps && small < 2; step++) {
      FloatField move = newtonStep(here.gradient, history, scale);
      Point next = objective.at(here.x.copy().add(1, move));
      for (int tries = 0; !(next.value < here.value); tries++) {
        if (tries == MOST_BACKTRACKS) {
          return here.x;
        }
        next = objective.at(here.x.copy().add(1, move.multiply(SHRINK)));
      }
      FloatField change = next.gradient.copy().add(-1, here.gradient);
      double curvature = move.dot(change);
      if (curvature > 0) {
        if (history.size() == MEMORY) {
          history.remove(0);
        }
        history.add(new Step(move, change, curvature));
        scale = curvature / change.dot(change);
      }
      small = here.value - next.value < negligible ? small + 1 : 0;
      here = next;
    }
    return here.x;
  }

  private static FloatField newtonStep(FloatField gradient, List<Step> history, double scale) {
    FloatField move = gradient.copy().multiply(-1);
    double[] alphas = new double[history.size()];
    for (int i = history.size() - 1; i >= 0; i--) {
      Step step = history.get(i);
      alphas[i] = step.move.dot(move) / step.curvature;
      move.add(-alphas[i], step.change);
    }
    move.multiply(scale);
    for (int i = 0; i < history.size(); i++) {
      Step step = history.get(i);
      move.add(alphas[i] - step.change.dot(move) / step.curvature, step.move);
    }
    return move;
  }
}
