package org.punctum.core.block;

/**
 * How the noise of a block's values spreads into its entry: the variance along z and across it, for
 * each unit of the noise's floor and of its slope.
 */
public record Spread(
    double radialOfFloor,
    double radialOfSlope,
    double tangentialOfFloor,
    double tangentialOfSlope) {

  /** From how much each value moves the entry, and each value's mean. */
  static Spread through(double[] radial, double[] tangential, double[] mean) {
    double radialOfFloor = 0;
    double radialOfSlope = 0;
    double tangentialOfFloor = 0;
    double tangentialOfSlope = 0;
    for (int m = 0; m < mean.length; m++) {
      double intensity = mean[m] > 0 ? mean[m] : 0;
      radialOfFloor += radial[m] * radial[m];
      radialOfSlope += radial[m] * radial[m] * intensity;
      tangentialOfFloor += tangential[m] * tangential[m];
      tangentialOfSlope += tangential[m] * tangential[m] * intensity;
    }
    return new Spread(radialOfFloor, radialOfSlope, tangentialOfFloor, tangentialOfSlope);
  }

  public double radial(NoiseModel noise) {
    return radialOfFloor * noise.floor() + radialOfSlope * noise.slope();
  }

  public double tangential(NoiseModel noise) {
    return tangentialOfFloor * noise.floor() + tangentialOfSlope * noise.slope();
  }

  /** E|ẑ − z|². */
  public double variance(NoiseModel noise) {
    return radial(noise) + tangential(noise);
  }
}
