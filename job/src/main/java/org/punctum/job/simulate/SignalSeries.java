package org.punctum.job.simulate;

import java.io.Serializable;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.BenchSimulator;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.SolverSettings;

/**
 * The signals to simulate, whose ids count up from {@code firstId}.
 *
 * @param objects images that the signals take in turn, or null for random signals
 * @param bench records the signals in the simulator's place, if the optics is a bench
 */
public record SignalSeries(
    Simulator simulator,
    Shape shape,
    Precision precision,
    long firstId,
    long count,
    @Nullable ObjectFile objects,
    @Nullable BenchSimulator bench)
    implements Serializable {

  private static final long MAX_ID = 1L << 62;

  public SignalSeries {
    if (count < 1 || count > Shape.MAX_PIXELS / shape.pixels()) {
      throw new UsageException(
          "--signals must be at least 1, and give at most 2^40 pixels in all, which %s of %s do not."
              .formatted(count, shape));
    }
    if (firstId < 0 || firstId > MAX_ID) {
      throw new UsageException("--first-id must be between 0 and 2^62, not " + firstId + ".");
    }
    try {
      Geometry.of(simulator.setup(), bench == null ? shape : bench.frame());
    } catch (Rejection e) {
      throw new UsageException("Cannot simulate " + shape + ": " + e.getMessage() + ".");
    }
  }

  public int masks() {
    return simulator.setup().frames();
  }

  public Shape frameShape() {
    return bench == null ? shape : bench.frame();
  }

  long frameBytes() {
    return count * frameShape().pixels() * masks() * precision.bytes();
  }

  long truthBytes() {
    return count * shape.pixels() * 2 * precision.bytes();
  }

  /** Returns whatever decides the values, by the names of the options. */
  Map<String, String> describe() {
    Map<String, String> settings = SolverSettings.describe(simulator.setup());
    settings.put("signals", Long.toString(count));
    settings.put("first-id", Long.toString(firstId));
    settings.put("shape", frameShape().toString());
    settings.put("precision", precision.name().toLowerCase(Locale.ROOT));
    settings.put("seed", Long.toString(simulator.seed()));
    settings.put("anchor-gain", Objects.toString(simulator.anchorGain(), "auto"));
    if (simulator.noise() instanceof Noise.Gaussian gaussian) {
      settings.put("snr", Double.toString(gaussian.snrDecibels()));
    } else if (simulator.noise() instanceof Noise.Poisson poisson) {
      settings.put("photons", Double.toString(poisson.photons()));
    }
    if (bench != null) {
      settings.put("read-noise", Double.toString(bench.readNoise()));
      settings.put("saturation", Double.toString(bench.saturation()));
    }
    if (objects != null) {
      settings.put("object", objects.path().toString());
    }
    return settings;
  }
}
