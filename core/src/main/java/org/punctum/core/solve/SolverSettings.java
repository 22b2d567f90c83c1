package org.punctum.core.solve;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.punctum.core.bench.BenchMethod;
import org.punctum.core.block.NoiseModel;
import org.punctum.core.contract.UsageException;
import org.punctum.core.fringe.FrameFit;
import org.punctum.core.optics.Setup;
import org.punctum.core.sdp.SdpEstimator;
import org.punctum.core.signal.Shape;

/**
 * Everything that decides a result, given the frames.
 *
 * @param detectorGain counts for each photon, for {@link Estimator#POISSON}
 * @param readNoise the standard deviation of a dark value, in counts, for the same
 * @param noiseLevel the deviation that {@link Estimator#SDP} allows a value; null to measure it
 * @param saturation values above it are lost; infinite if the detector has no known limit
 * @param variance whether each pixel's variance is wanted
 * @param selfCalibrate whether the steps, exposures, tilts and gamma are fitted to each signal
 * @param mean whether each pixel's mean intensity is wanted
 * @param refine the most steps of a bench's refinement; null to go on until it has converged
 */
public record SolverSettings(
    Setup setup,
    Estimator estimator,
    double detectorGain,
    double readNoise,
    @Nullable Double noiseLevel,
    double saturation,
    boolean variance,
    boolean selfCalibrate,
    boolean mean,
    @Nullable Integer refine)
    implements Serializable {
  public SolverSettings {
    if (!(detectorGain > 0 && Double.isFinite(detectorGain))) {
      throw new UsageException(
          "`detector-gain` must be a positive number, not " + detectorGain + ".");
    }
    if (!(readNoise >= 0 && Double.isFinite(readNoise))) {
      throw new UsageException("`read-noise` must be a number from 0 up, not " + readNoise + ".");
    }
    boolean bench = setup.bench() != null;
    if (bench && estimator != Estimator.ALGEBRAIC && estimator != Estimator.POISSON) {
      throw new UsageException("`optics bench` has its own likelihood, so leave `estimator` out.");
    }
    if (setup.twoRamps() && estimator != Estimator.ALGEBRAIC) {
      throw new UsageException(
          "`masks 8` weighs its links by the noise that it measures, so leave `estimator` out.");
    }
    if (refine != null && (!bench || refine < 0)) {
      throw new UsageException(
          "`refine` takes a number of steps from 0 up, and needs `optics bench`.");
    }
    if (!bench && estimator != Estimator.POISSON && (detectorGain != 1 || readNoise != 0)) {
      throw new UsageException(
          "`detector-gain` and `read-noise` are used only by `estimator poisson`. Add it.");
    }
    if (!(saturation > 0)) {
      throw new UsageException("`saturation` must be a positive number, not " + saturation + ".");
    }
    if (selfCalibrate && !setup.fringes() && !bench) {
      throw new UsageException(
          "`self-calibrate` fits fringes, so it needs `optics reference` and `phase-steps`. Other"
              + " masks are fitted by `calibrate`.");
    }
    if (selfCalibrate && setup.masks().count() > FrameFit.MOST_FRAMES) {
      throw new UsageException(
          "`self-calibrate` takes at most %s frames, not %s. Leave it out."
              .formatted(FrameFit.MOST_FRAMES, setup.masks().count()));
    }
    if (mean && !setup.fringes()) {
      throw new UsageException(
          "`mean` is the intensity about which fringes swing, so it needs `optics reference` and"
              + " `phase-steps`.");
    }
    if (estimator == Estimator.SDP) {
      SdpEstimator.check(setup);
    } else if (noiseLevel != null) {
      throw new UsageException("`noise-level` is used only by `estimator sdp`. Add it.");
    }
    if (noiseLevel != null && !(noiseLevel >= 0 && Double.isFinite(noiseLevel))) {
      throw new UsageException("`noise-level` must be a number from 0 up, not " + noiseLevel + ".");
    }
  }

  /** An ideal photon counter, and no variance. */
  public static SolverSettings of(Setup setup, Estimator estimator) {
    return new SolverSettings(
        setup, estimator, 1, 0, null, Double.POSITIVE_INFINITY, false, false, false, null);
  }

  public SolverSettings withSaturation(double level) {
    return new SolverSettings(
        setup,
        estimator,
        detectorGain,
        readNoise,
        noiseLevel,
        level,
        variance,
        selfCalibrate,
        mean,
        refine);
  }

  public SolverSettings withVariance(boolean wanted) {
    return new SolverSettings(
        setup,
        estimator,
        detectorGain,
        readNoise,
        noiseLevel,
        saturation,
        wanted,
        selfCalibrate,
        mean,
        refine);
  }

  public SolverSettings selfCalibrating() {
    return new SolverSettings(
        setup,
        estimator,
        detectorGain,
        readNoise,
        noiseLevel,
        saturation,
        variance,
        true,
        mean,
        refine);
  }

  /**
   * The noise that the estimator assumes at a typical intensity, or null for the algebraic one.
   * Photon noise vanishes with the intensity, which would let one dark value outweigh all others.
   * Half a photon, and a millionth of the level for data not in counts, keep the weights finite.
   */
  @Nullable NoiseModel assumedNoise(double level) {
    double floor = readNoise * readNoise + detectorGain * (detectorGain / 2 + 1e-6 * level);
    return switch (estimator) {
      case ALGEBRAIC -> null;
      case ML, SDP -> NoiseModel.gaussian(1);
      case POISSON -> new NoiseModel(floor, detectorGain);
    };
  }

  /** The settings with which each signal must be solved whole, or null if it may be tiled. */
  public @Nullable String needsWholeSignals() {
    if (setup.bench() != null) {
      return "`optics bench`";
    }
    if (setup.twoRamps()) {
      return "`masks " + setup.frames() + "`";
    }
    return estimator == Estimator.SDP ? "`estimator sdp`" : null;
  }

  /** About how many bytes the solver needs for a signal, besides its frames and its entries. */
  public long workingBytes(Shape shape, int frames) {
    if (setup.bench() != null) {
      return BenchMethod.workingBytes(setup.bench(), setup.masks().count(), shape);
    }
    if (setup.twoRamps()) {
      return PhiGridSolver.workingBytes(shape, frames);
    }
    return estimator == Estimator.SDP ? shape.pixels() * SdpEstimator.bytesPerBlock(frames) : 0;
  }

  /** Returns the settings by name, as the run record stores them. */
  public Map<String, String> describe() {
    Map<String, String> settings = describe(setup);
    put(settings, Setting.ESTIMATOR, estimator);
    if (estimator == Estimator.POISSON || setup.bench() != null) {
      put(settings, Setting.DETECTOR_GAIN, detectorGain);
      put(settings, Setting.READ_NOISE, readNoise);
    }
    put(settings, Setting.NOISE_LEVEL, noiseLevel);
    put(settings, Setting.SATURATION, Double.isFinite(saturation) ? saturation : null);
    put(settings, Setting.VARIANCE, variance);
    // Absent unless they are on, so that the records of earlier releases still match.
    put(settings, Setting.SELF_CALIBRATE, selfCalibrate ? true : null);
    put(settings, Setting.MEAN, mean ? true : null);
    put(settings, Setting.REFINE, refine);
    return settings;
  }

  /** Returns a setup's part of {@link #describe()}. */
  public static Map<String, String> describe(Setup setup) {
    Map<String, String> settings = new LinkedHashMap<>();
    put(settings, Setting.ENSEMBLE, setup.ensemble());
    put(settings, Setting.OPTICS, setup.optics());
    put(settings, Setting.ANCHOR, setup.anchor());
    put(settings, Setting.CENTERED, setup.centered());
    settings.put("masks", setup.masks().describe() + (setup.twoRamps() ? ", with two ramps" : ""));
    put(settings, Setting.REFERENCE_INTENSITY, setup.referenceIntensity());
    if (setup.bench() != null) {
      settings.putAll(BenchSettings.describe(setup.bench()));
    }
    return settings;
  }

  private static <T> void put(Map<String, String> settings, Setting<T> setting, @Nullable T value) {
    if (value != null) {
      settings.put(
          setting.name(),
          value instanceof Enum<?> choice
              ? choice.name().toLowerCase(Locale.ROOT)
              : value.toString());
    }
  }
}
