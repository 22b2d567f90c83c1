package org.punctum.core.diagnostics;

import java.io.Serializable;
import java.util.List;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.diagnostics.Residuals.Residual;
import org.punctum.core.statistics.SignalStatistics;

/**
 * The energy and the expected squared error of a signal's entries.
 *
 * @param ordinary the mean over the blocks that are not brightest blocks
 * @param bright the sum over the brightest blocks
 */
public record ErrorBudget(Share ordinary, Share bright, int brightCount) implements Serializable {
  /**
   * Sums or means over entries.
   *
   * @param turning |z|² times the tangential variance; over the energy, it is the error that the
   *     best global phase removes
   */
  public record Share(double energy, double radial, double tangential, double turning)
      implements Serializable {
    static final Share NONE = new Share(0, 0, 0, 0);

    Share plus(Share other, double times) {
      return new Share(
          energy + times * other.energy,
          radial + times * other.radial,
          tangential + times * other.tangential,
          turning + times * other.turning);
    }

    public double error() {
      return radial + tangential;
    }
  }

  /**
   * The exact sums over all blocks correct the sample: the energy is taken from them, and shot
   * noise is scaled by the ratio of the true mean intensity to the sampled blocks' (a ratio
   * estimator).
   */
  static ErrorBudget of(SignalStatistics statistics, Residuals residuals, NoiseModel noise) {
    List<Residual> ordinary = residuals.ordinary();
    List<Residual> bright = residuals.bright();
    SignalStatistics.Mean rest = statistics.meanUpTo(0);
    double ratio = rest.count() > 0 ? brightnessRatio(rest, ordinary) : 1;
    Share sum =
        sum(statistics, ordinary, noise, new NoiseModel(noise.floor(), noise.slope() * ratio));
    Share mean = Share.NONE.plus(sum, 1.0 / Math.max(ordinary.size(), 1));
    double energy =
        rest.count() > 0 && !statistics.lifting().masks().stepped()
            ? statistics.lifting().part(Lifting.Q22, rest.values())
            : mean.energy - (noise.known() ? mean.error() : 0);
    return new ErrorBudget(
        new Share(Math.max(energy, 0), mean.radial, mean.tangential, mean.turning),
        sum(statistics, bright, noise, noise),
        bright.size());
  }

  /** The sum over so many solved blocks. */
  public Share total(long solved) {
    return bright.plus(ordinary, (double) Math.max(solved - brightCount, 0));
  }

  /** An outlier's error is as large as its own residual says. */
  private static Share sum(
      SignalStatistics statistics, List<Residual> residuals, NoiseModel noise, NoiseModel scaled) {
    NoiseModel outlierNoise = NoiseFit.withMinimum(noise, statistics.level());
    Share sum = Share.NONE;
    for (Residual residual : residuals) {
      NoiseModel own =
          residual.outlier(outlierNoise)
              ? NoiseModel.gaussian(residual.squares() / residual.freedom())
              : scaled;
      double radial = residual.entryVariance().radial(own);
      double tangential = residual.entryVariance().tangential(own);
      double energy = residual.energy();
      sum = sum.plus(new Share(energy, radial, tangential, energy * tangential), 1);
    }
    return sum;
  }

  private static double brightnessRatio(SignalStatistics.Mean rest, List<Residual> ordinary) {
    double exact = 0;
    for (double value : rest.values()) {
      exact += value;
    }
    double sampled = 0;
    int count = 0;
    for (Residual residual : ordinary) {
      if (residual.sample().complete()) {
        sampled += residual.sample().brightness();
        count++;
      }
    }
    return exact > 0 && sampled > 0 ? exact * count / sampled : 1;
  }
}
