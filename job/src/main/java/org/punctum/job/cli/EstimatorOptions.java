package org.punctum.job.cli;

import org.jspecify.annotations.Nullable;
import org.punctum.core.optics.Setup;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SolverSettings;
import picocli.CommandLine.Option;

/** The options that say how frames are solved. */
final class EstimatorOptions {
  @Option(
      names = "--estimator",
      paramLabel = "algebraic|ml|poisson|sdp",
      description =
          "The paper's (the default), maximum likelihood for Gaussian or photon noise, or the"
              + " semidefinite program.")
  Estimator estimator = Estimator.ALGEBRAIC;

  @Option(
      names = "--detector-gain",
      paramLabel = "COUNTS",
      description = "For poisson: counts for each photon. Default: 1.")
  double detectorGain = 1;

  @Option(
      names = "--read-noise",
      paramLabel = "COUNTS",
      description = "For poisson: the standard deviation of a dark value. Default: 0.")
  double readNoise;

  @Option(
      names = "--noise-level",
      paramLabel = "SIGMA",
      description = "For sdp: the noise to allow each value, 0 for none. Default: as measured.")
  @Nullable Double noiseLevel;

  @Option(
      names = "--saturation",
      paramLabel = "N",
      description = "Values above N are lost. Of detector files, the raw counts are tested.")
  @Nullable Double saturation;

  @Option(names = "--variance", description = "Add each pixel's variance to the result.")
  boolean variance;

  SolverSettings settings(Setup setup) {
    double limit = saturation == null ? Double.POSITIVE_INFINITY : saturation;
    return new SolverSettings(
        setup, estimator, detectorGain, readNoise, noiseLevel, limit, variance);
  }
}
