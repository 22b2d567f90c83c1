package org.punctum.core.diagnostics;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import org.punctum.core.block.BlockModel;
import org.punctum.core.block.Linearisation;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.block.NormalEquations;
import org.punctum.core.diagnostics.Residuals.Residual;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.statistics.SignalStatistics;

/**
 * Tests whether each frame has its own error of exposure, or of phase step. It is Rao's score test:
 * it takes one Gauss–Newton step in those errors, and measures how much of the residuals that
 * explains. It serves wherever a {@link FringeCheck} is not possible.
 */
record FrameErrorCheck(
    SignalStatistics statistics, BlockModel model, List<Residual> residuals, NoiseModel noise) {
  /** The square of the t statistic below which a trend is not looked into. */
  private static final double SUSPICIOUS = 12;

  /** An error that all frames share cannot be seen; this picks the smallest errors that fit. */
  private static final double RIDGE = 1e-5;

  /** The span of exposures up to which one step finds them to about 1 %. */
  private static final double LINEAR_RANGE = 0.12;

  /** A kind of error, and how far real instruments vary in it without being at fault. */
  private enum Kind {
    EXPOSURE(0.03),
    STEP(Math.toRadians(5));

    final double tolerance;

    Kind(double tolerance) {
      this.tolerance = tolerance;
    }

    double slope(Linearisation block, int mask) {
      return this == EXPOSURE ? block.mean(mask) : block.slopeByStep(mask);
    }
  }

  /** Each frame's error, and the share of the residuals that they explain. */
  private record Fit(Kind kind, double[] errors, double explained) {}

  Optional<String> fault() {
    if (!hasTrend() && residuals.stream().noneMatch(residual -> residual.outlier(noise))) {
      return Optional.empty();
    }
    Fit best = fit(Kind.EXPOSURE);
    if (model.lifting().masks().stepped()) {
      // Exposures can mimic steps, so they must explain clearly more to be believed.
      Fit steps = fit(Kind.STEP);
      best = 1 - best.explained < 0.8 * (1 - steps.explained) ? best : steps;
    }
    return matters(best) ? Optional.of(reason(best)) : Optional.empty();
  }

  /** An outlier counts as if it were just short of one, so that no hot pixel decides the test. */
  private double weight(Residual residual) {
    return statistics.weight(residual.sample()) / Math.max(residual.excess(noise), 1);
  }

  /** Whether some mask's residuals follow its intensity, which costs far less than a fit. */
  private boolean hasTrend() {
    int masks = model.lifting().count();
    double[] sums = new double[masks];
    double[] squares = new double[masks];
    for (Residual residual : residuals) {
      double scale = statistics.weight(residual.sample()) / statistics.level();
      for (int m = 0; m < masks; m++) {
        double trend = scale * scale * residual.trend()[m];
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

  private Fit fit(Kind kind) {
    int masks = model.lifting().count();
    NormalEquations equations = new NormalEquations(masks);
    Linearisation block = new Linearisation(model);
    double[] row = new double[masks];
    double[] score = new double[masks];
    double size = 0;
    double total = 0;
    for (Residual residual : residuals) {
      block.at(residual.sample().values());
      double weight = weight(residual);
      double[] left = block.residuals();
      for (int m = 0; m < masks; m++) {
        for (int n = 0; n < masks; n++) {
          row[n] = block.remainder(m, n) * kind.slope(block, n);
        }
        equations.add(row, 0, weight);
        double slope = kind.slope(block, m);
        score[m] += weight * (slope * left[m] - (kind == Kind.EXPOSURE ? bias(block, m) : 0));
        size += weight * slope * slope;
      }
      total += weight * residual.squares();
    }
    equations.addRidge(RIDGE * size / masks);
    equations.addToRight(score);
    double[] errors = new double[masks];
    if (!equations.solve(errors)) {
      return new Fit(kind, errors, 0);
    }
    double explained = 0;
    for (int m = 0; m < masks; m++) {
      explained += score[m] * errors[m];
    }
    return new Fit(kind, errors, Math.min(explained / total, 1));
  }

  /** Unequal noise makes a fitted intensity and its residual covary even without any error. */
  private double bias(Linearisation block, int m) {
    double covariance = 0;
    for (int n = 0; n < model.lifting().count(); n++) {
      double remainder = block.remainder(m, n);
      covariance += ((m == n ? 1 : 0) - remainder) * remainder * noise.variance(block.mean(n));
    }
    return covariance;
  }

  /** The errors must be beyond chance, add a quarter to the noise, and exceed the tolerance. */
  private boolean matters(Fit fit) {
    double freedom = residuals.stream().mapToDouble(Residual::freedom).sum();
    double threshold = 15 * fit.errors.length / freedom + 0.25;
    DoubleSummaryStatistics range = Arrays.stream(fit.errors).summaryStatistics();
    return fit.explained > (1 - fit.explained) * threshold
        && range.getMax() - range.getMin() >= fit.kind.tolerance;
  }

  private String reason(Fit fit) {
    if (statistics.setup().fringes()) {
      return (fit.kind == Kind.STEP ? "wrong phase steps" : "unequal exposure between frames")
          + ", or a fault that looks the same; take frames with several bright fringes, which a"
          + " calibration needs";
    }
    if (fit.kind == Kind.STEP) {
      boolean estimated = statistics.setup().masks().kind() == MaskSet.Kind.UNKNOWN_STEPS;
      return "wrong phase steps: the frames fit other steps much better; "
          + (estimated ? "give the steps in degrees" : "use `phase-steps auto`");
    }
    return "unequal exposure between masks"
        + figures(fit)
        + "; ingest them with `exposure` or `monitor`, or calibrate the masks";
  }

  /** One linear step measures only small errors, and the residuals of phase steps hide some. */
  private String figures(Fit fit) {
    DoubleSummaryStatistics range = Arrays.stream(fit.errors).summaryStatistics();
    if (model.lifting().masks().stepped() || range.getMax() - range.getMin() > LINEAR_RANGE) {
      return "";
    }
    return Arrays.stream(fit.errors)
        .map(error -> 100 * (error - range.getAverage()))
        .mapToObj(percent -> String.format(Locale.ROOT, "%+d%%", Math.round(percent)))
        .collect(joining(", ", ": the frames fit if they are off by about ", ""));
  }
}
