package org.punctum.core.solve;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Setup;
import org.punctum.core.sdp.SdpEstimator;

/**
 * Everything that decides a result, given the frames.
 *
 * @param detectorGain counts for each photon, for {@link Estimator#POISSON}
 * @param readNoise the standard deviation of a dark value, in counts, for the same
 * @param noiseLevel the deviation that {@link Estimator#SDP} allows a value; null to measure it
 * @param saturation values above it are lost; infinite if the detector has no known limit
 * @param variance whether each pixel's variance is wanted
 */
public record SolverSettings(
    Setup setup,
    Estimator estimator,
    double detectorGain,
    double readNoise,
    @Nullable Double noiseLevel,
    double saturation,
    boolean variance)
    implements Serializable {
  public SolverSettings {
    if (!(detectorGain > 0 && Double.isFinite(detectorGain))) {
      throw new UsageException(
          "--detector-gain must be a positive number, not " + detectorGain + ".");
    }
    if (!(readNoise >= 0 && Double.isFinite(readNoise))) {
      throw new UsageException("--read-noise must be a number from 0 up, not " + readNoise + ".");
    }
    if (estimator != Estimator.POISSON && (detectorGain != 1 || readNoise != 0)) {
      throw new UsageException(
          "--detector-gain and --read-noise are used only by --estimator poisson. Add it.");
    }
    if (!(saturation > 0)) {
      throw new UsageException("--saturation must be a positive number, not " + saturation + ".");
    }
    if (estimator == Estimator.SDP) {
      SdpEstimator.check(setup);
    } else if (noiseLevel != null) {
      throw new UsageException("--noise-level is used only by --estimator sdp. Add it.");
    }
    if (noiseLevel != null && !(noiseLevel >= 0 && Double.isFinite(noiseLevel))) {
      throw new UsageException("--noise-level must be a number from 0 up, not " + noiseLevel + ".");
    }
  }

  /** An ideal photon counter, and no variance. */
  public static SolverSettings of(Setup setup, Estimator estimator) {
    return new SolverSettings(setup, estimator, 1, 0, null, Double.POSITIVE_INFINITY, false);
  }

  public SolverSettings withSaturation(double level) {
    return new SolverSettings(
        setup, estimator, detectorGain, readNoise, noiseLevel, level, variance);
  }

  public SolverSettings withVariance(boolean wanted) {
    return new SolverSettings(
        setup, estimator, detectorGain, readNoise, noiseLevel, saturation, wanted);
  }

  /** The settings by the names of their options, in a fixed order, for the run record. */
  public Map<String, String> describe() {
    Map<String, String> settings = setup.describe();
    settings.put("estimator", estimator.name().toLowerCase(Locale.ROOT));
    if (estimator == Estimator.POISSON) {
      settings.put("detector-gain", Double.toString(detectorGain));
      settings.put("read-noise", Double.toString(readNoise));
    }
    if (noiseLevel != null) {
      settings.put("noise-level", noiseLevel.toString());
    }
    if (Double.isFinite(saturation)) {
      settings.put("saturation", Double.toString(saturation));
    }
    settings.put("variance", Boolean.toString(variance));
    return settings;
  }
}
