package org.punctum.core.diagnostics;

import java.util.List;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.diagnostics.Residuals.Residual;

/**
 * Fits the noise's variance, floor + slope × intensity, to the residuals of the sample. The method
 * is iteratively reweighted least squares without the outliers. Both terms are kept only if the
 * data need both.
 */
final class NoiseFit {
  private static final int ROUNDS = 3;

  /** The fall in χ² that a second term must bring: two standard deviations. */
  private static final double SIGNIFICANT = 4;

  /**
   * This share of the typical variance is added to every block, so that no dark one weighs too
   * much.
   */
  private static final double MINIMUM_SHARE = 0.05;

  private NoiseFit() {}

  /**
   * Returns {@link NoiseModel#UNKNOWN} if the masks leave no value to spare.
   *
   * @param photons whether the user expects photon noise, which is then preferred unless the data
   *     speak against it
   */
  static NoiseModel of(Residuals residuals, boolean photons) {
    List<Residual> all = residuals.all();
    Typical typical = Typical.of(residuals.ordinary());
    if (!(typical.variance > 0)) {
      typical = Typical.of(all);
    }
    if (Double.isNaN(typical.variance)) {
      return NoiseModel.UNKNOWN;
    }
    if (typical.variance == 0 || !(typical.intensity > 0)) {
      return NoiseModel.gaussian(typical.variance);
    }
    NoiseModel noise =
        new NoiseModel(typical.variance / 2, typical.variance / 2 / typical.intensity);
    for (int round = 0; round < ROUNDS; round++) {
      noise = refit(all, noise, typical.intensity, photons);
    }
    return noise;
  }

  /** The noise by which to judge outliers, which is never quite zero in the dark. */
  static NoiseModel withMinimum(NoiseModel noise, double intensity) {
    return new NoiseModel(noise.floor() + MINIMUM_SHARE * noise.slope() * intensity, noise.slope());
  }

  /** Works in units of the typical intensity and its variance, so that nothing overflows. */
  private static NoiseModel refit(
      List<Residual> residuals, NoiseModel earlier, double intensity, boolean photons) {
    NoiseModel outlierNoise = withMinimum(earlier, intensity);
    double unit = earlier.variance(intensity);
    double ff = 0;
    double fs = 0;
    double ss = 0;
    double byFloor = 0;
    double bySlope = 0;
    for (Residual residual : residuals) {
      if (residual.freedom() > 0 && !residual.outlier(outlierNoise)) {
        double inverse = 1 / residual.expected(outlierNoise);
        double floor = residual.freedom() * unit * inverse;
        double slope = residual.load() * (unit / intensity) * inverse;
        double weight = residual.freedom() / 2;
        double observed = weight * residual.squares() * inverse;
        ff += weight * floor * floor;
        fs += weight * floor * slope;
        ss += weight * slope * slope;
        byFloor += observed * floor;
        bySlope += observed * slope;
      }
    }
    if (!(byFloor > 0)) {
      return earlier;
    }
    double determinant = ff * ss - fs * fs;
    double floor = (ss * byFloor - fs * bySlope) / determinant;
    double slope = (ff * bySlope - fs * byFloor) / determinant;
    double floorAlone = byFloor * byFloor / ff;
    double slopeAlone = ss > 0 ? bySlope * bySlope / ss : 0;
    double gain = floor * byFloor + slope * bySlope - Math.max(floorAlone, slopeAlone);
    if (determinant > 1e-9 * ff * ss && floor > 0 && slope > 0 && gain > SIGNIFICANT) {
      return new NoiseModel(floor * unit, slope * unit / intensity);
    }
    return slopeAlone > 0 && slopeAlone + (photons ? SIGNIFICANT : 0) > floorAlone * (1 + 1e-9)
        ? NoiseModel.poisson(bySlope / ss * unit / intensity)
        : NoiseModel.gaussian(byFloor / ff * unit);
  }

  /** The mean variance and intensity of one value. */
  private record Typical(double variance, double intensity) {
    static Typical of(List<Residual> residuals) {
      double squares = 0;
      double freedom = 0;
      double load = 0;
      for (Residual residual : residuals) {
        if (residual.freedom() > 0) {
          squares += residual.squares();
          freedom += residual.freedom();
          load += residual.load();
        }
      }
      return new Typical(squares / freedom, load / freedom);
    }
  }
}
