package org.punctum.core.block;

/**
 * The variance of an entry z, along z (radial) and across it (tangential). Each is given for one
 * unit of the noise's floor and for one unit of its slope.
 */
public record EntryVariance(
    double radialOfFloor,
    double radialOfSlope,
    double tangentialOfFloor,
    double tangentialOfSlope) {

  /** From how much each value moves the entry, and each value's mean. */
  public static EntryVariance through(double[] radial, double[] tangential, double[] mean) {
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
    return new EntryVariance(radialOfFloor, radialOfSlope, tangentialOfFloor, tangentialOfSlope);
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
