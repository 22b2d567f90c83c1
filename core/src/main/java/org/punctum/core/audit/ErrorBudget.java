package org.punctum.core.audit;

import java.io.Serializable;
import java.util.List;
import org.punctum.core.block.Lifting;
import org.punctum.core.block.NoiseModel;

/**
 * The energy and the expected squared error of a signal's entries.
 *
 * @param ordinary the mean over the blocks that are not bright witnesses
 * @param bright the sum over the bright witnesses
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
   * The exact sums of the census correct the witnesses: the energy is taken from them, and shot
   * noise is scaled by the ratio of the true mean intensity to the witnesses' (a ratio estimator).
   */
  static ErrorBudget of(Evidence evidence, Residuals residuals, NoiseModel noise) {
    List<Residual> ordinary = residuals.ordinary();
    List<Residual> bright = residuals.bright();
    Evidence.Mean rest = evidence.meanUpTo(0);
    double ratio = rest.count() > 0 ? brightnessRatio(rest, ordinary) : 1;
    Share sum =
        sum(evidence, ordinary, noise, new NoiseModel(noise.floor(), noise.slope() * ratio));
    Share mean = Share.NONE.plus(sum, 1.0 / Math.max(ordinary.size(), 1));
    double energy =
        rest.count() > 0 && !evidence.lifting().masks().stepped()
            ? evidence.lifting().part(Lifting.Q22, rest.values())
            : mean.energy - (noise.known() ? mean.error() : 0);
    return new ErrorBudget(
        new Share(Math.max(energy, 0), mean.radial, mean.tangential, mean.turning),
        sum(evidence, bright, noise, noise),
        bright.size());
  }

  /** The sum over so many solved blocks. */
  public Share total(long solved) {
    return bright.plus(ordinary, (double) Math.max(solved - brightCount, 0));
  }

  /** An outlier's error is as large as its own residual says. */
  private static Share sum(
      Evidence evidence, List<Residual> residuals, NoiseModel noise, NoiseModel scaled) {
    NoiseModel judge = NoiseFit.cushioned(noise, evidence.level());
    Share sum = Share.NONE;
    for (Residual residual : residuals) {
      NoiseModel own =
          residual.outlier(judge)
              ? NoiseModel.gaussian(residual.squares() / residual.freedom())
              : scaled;
      double radial = residual.spread().radial(own);
      double tangential = residual.spread().tangential(own);
      double energy = residual.energy();
      sum = sum.plus(new Share(energy, radial, tangential, energy * tangential), 1);
    }
    return sum;
  }

  private static double brightnessRatio(Evidence.Mean rest, List<Residual> ordinary) {
    double exact = 0;
    for (double value : rest.values()) {
      exact += value;
    }
    double witnessed = 0;
    int count = 0;
    for (Residual residual : ordinary) {
      if (residual.witness().complete()) {
        witnessed += residual.witness().brightness();
        count++;
      }
    }
    return exact > 0 && witnessed > 0 ? exact * count / witnessed : 1;
  }
}
