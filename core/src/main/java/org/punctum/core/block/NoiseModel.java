package org.punctum.core.block;

import java.io.Serializable;

/** Noise whose variance is floor + slope·μ at the intensity μ: read noise plus shot noise. */
public record NoiseModel(double floor, double slope) implements Serializable {
  public static final NoiseModel UNKNOWN = new NoiseModel(Double.NaN, Double.NaN);

  public static NoiseModel gaussian(double variance) {
    return new NoiseModel(variance, 0);
  }

  /** Counting noise, with so many counts for each photon. */
  public static NoiseModel poisson(double gain) {
    return new NoiseModel(0, gain);
  }

  public double variance(double intensity) {
    return floor + slope * (intensity < 0 ? 0 : intensity);
  }

  public boolean known() {
    return !Double.isNaN(floor);
  }
}
