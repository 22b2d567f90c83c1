package org.punctum.core.block;

/** How the noise of a block's values spreads into its entry, along z and across it. */
public record Spread(Gain radial, Gain tangential) {
  /** The variance that each unit of the noise's floor, and of its slope, causes. */
  public record Gain(double ofFloor, double ofSlope) {
    public double variance(NoiseModel noise) {
      return ofFloor * noise.floor() + ofSlope * noise.slope();
    }
  }

  /** E|ẑ − z|². */
  public double variance(NoiseModel noise) {
    return radial.variance(noise) + tangential.variance(noise);
  }
}
