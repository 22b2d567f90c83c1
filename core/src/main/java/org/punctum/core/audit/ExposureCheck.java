package org.punctum.core.audit;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.Linearisation;
import org.punctum.core.block.NormalEquations;

/**
 * Tests whether the residuals are those of frames that were each scaled by a factor 1 + γ of their
 * own. It is Rao's score test: one Gauss–Newton step in γ, judged by how much it explains.
 */
final class ExposureCheck {
  /** Real light sources and shutters vary by less than this from frame to frame. */
  private static final double TOLERANCE = 0.03;

  /** The square of the t statistic below which a trend is not looked into. */
  private static final double SUSPICIOUS = 12;

  /** Scaling all frames alike only scales the signal; this picks the smallest γ that fits. */
  private static final double RIDGE = 1e-5;

  private ExposureCheck() {}

  /** Takes the residuals that are not outliers. */
  static Optional<String> of(Evidence evidence, BlockModel model, List<Residual> residuals) {
    int masks = evidence.lifting().count();
    if (!hasTrend(evidence, residuals, masks)) {
      return Optional.empty();
    }
    double[] excess = new double[masks];
    if (!equations(evidence, model, residuals).solve(excess)) {
      return Optional.empty();
    }
    double total = 0;
    double explained = 0;
    double freedom = 0;
    for (Residual residual : residuals) {
      double weight = evidence.weight(residual.witness());
      total += weight * residual.squares();
      freedom += residual.freedom();
      for (int m = 0; m < masks; m++) {
        explained += weight * residual.trend()[m] * excess[m];
      }
    }
    boolean significant = explained * freedom > (total - explained) * (15 * masks + freedom / 4);
    DoubleSummaryStatistics range = Arrays.stream(excess).summaryStatistics();
    if (!significant || range.getMax() - range.getMin() < TOLERANCE) {
      return Optional.empty();
    }
    return Optional.of(reason(excess, range.getAverage(), evidence.lifting().masks().stepped()));
  }

  private static boolean hasTrend(Evidence evidence, List<Residual> residuals, int masks) {
    double[] sums = new double[masks];
    double[] squares = new double[masks];
    for (Residual residual : residuals) {
      double weight = evidence.weight(residual.witness()) / (evidence.level() * evidence.level());
      for (int m = 0; m < masks; m++) {
        double trend = weight * residual.trend()[m];
        sums[m] += trend;
        squares[m] += trend * trend;
      }
    }
    for (int m = 0; m < masks; m++) {
      if (sums[m] * sums[m] > SUSPICIOUS * squares[m]) {
        return true;
      }
    }
    return false;
  }

  private static NormalEquations equations(
      Evidence evidence, BlockModel model, List<Residual> residuals) {
    int masks = evidence.lifting().count();
    NormalEquations equations = new NormalEquations(masks);
    Linearisation block = new Linearisation(model);
    double[] row = new double[masks];
    double size = 0;
    for (Residual residual : residuals) {
      block.at(residual.witness().values());
      double weight = evidence.weight(residual.witness());
      double[] left = block.residuals();
      for (int m = 0; m < masks; m++) {
        for (int n = 0; n < masks; n++) {
          row[n] = block.remainder(m, n) * block.mean(n);
        }
        equations.add(row, left[m], weight);
        size += weight * block.mean(m) * block.mean(m);
      }
    }
    for (int m = 0; m < masks; m++) {
      Arrays.fill(row, 0);
      row[m] = 1;
      equations.add(row, 0, RIDGE * size / masks);
    }
    return equations;
  }

  private static String reason(double[] excess, double mean, boolean stepped) {
    return "unequal exposure between masks: the frames fit if they are off by about "
        + Arrays.stream(excess)
            .mapToObj(value -> Phrase.of("%+.0f%%", 100 * (value - mean)))
            .collect(joining(", "))
        + (stepped
            ? "; correct each frame by its exposure, or if the steps may be off, try --phase-steps"
                + " auto"
            : "; correct each frame by its exposure, or calibrate the masks");
  }
}
