package org.punctum.job.advise;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.calibrate.KnownBlocks;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.Rejection;
import org.punctum.core.forecast.Advisor;
import org.punctum.core.forecast.EntryDistribution;
import org.punctum.core.forecast.Forecast;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.ObjectStatistics;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.job.simulate.ObjectFile;

/**
 * The text that {@code punctum advise} prints: the best anchor gain for one object, and the error
 * to expect.
 *
 * @param balanceAtGainOne the anchor's intensity over the entries' mean, with the masks as printed
 */
public record Advice(Setup setup, EntryDistribution entries, double balanceAtGainOne) {
  /** A first-order forecast holds up to about this NMSE. */
  private static final double TRUSTED = 0.1;

  /** An object, its spectrum and the sorted intensities, in doubles, with room to spare. */
  private static final int BYTES_PER_PIXEL = 64;

  /** For speckle whose anchor is as bright as its average pixel, as {@code simulate} draws it. */
  public static Advice forSpeckle(Setup setup, Shape shape) {
    try {
      Geometry geometry = Geometry.of(setup, shape);
      double balance = geometry.spectral() ? 1.0 / (double) shape.pixels() : 1;
      return new Advice(setup, EntryDistribution.speckle(geometry.blocks()), balance);
    } catch (Rejection rejection) {
      throw new PunctumException("No advice: " + rejection.getMessage() + ".", rejection);
    }
  }

  /** For the first image of a file. */
  public static Advice forObject(Setup setup, Configuration conf, ObjectFile file) {
    long most = Math.min(Runtime.getRuntime().maxMemory() / BYTES_PER_PIXEL, 1 << 30);
    try (FrameStack stack = FrameStack.open(conf, file.path(), file.dataset())) {
      try {
        if (file.shape().pixels() > most) {
          throw new Rejection(
              "it is "
                  + file.shape()
                  + ", and this much memory holds "
                  + most
                  + " pixels; give its"
                  + " --shape instead, or more memory");
        }
        return forPixels(Geometry.of(setup, file.shape()), stack.readComplex(0));
      } catch (Rejection rejection) {
        throw new PunctumException(
            "No advice for " + stack.name() + ": " + rejection.getMessage() + ".", rejection);
      }
    }
  }

  private static Advice forPixels(Geometry geometry, ComplexSamples object) {
    Setup setup = geometry.setup();
    ObjectStatistics brightness = new ObjectStatistics(setup.anchor());
    brightness.add(object);
    brightness.requireLight(setup.optics() != Optics.REFERENCE);
    KnownBlocks known = new KnownBlocks(geometry, object);
    double anchor = known.anchorAmplitude();
    return new Advice(
        setup, EntryDistribution.of(known.entries()), anchor * anchor / known.meanIntensity());
  }

  /** Both arguments are in photons, for one pixel of one frame. */
  public String describe(double photons, double readNoise) {
    Advisor advisor = new Advisor(setup, entries, photons, readNoise);
    boolean adjustable = setup.optics() != Optics.DIRECT;
    double best = adjustable ? advisor.bestBalance(Forecast::bound) : balanceAtGainOne;
    Forecast forecast = advisor.at(best);
    List<String> lines = new ArrayList<>();
    lines.add(
        adjustable
            ? "Best anchor gain: " + threeDigits(Math.sqrt(best / balanceAtGainOne))
            : "Direct optics has no anchor gain.");
    lines.add("The anchor then has " + threeDigits(best) + " times the entries' mean intensity.");
    lines.add("Expected NMSE with --estimator poisson:   " + error(forecast.bound()));
    lines.add("Expected NMSE with --estimator algebraic: " + error(forecast.algebraic()));
    if (adjustable) {
      lines.add(
          "With a gain of 1 and --estimator poisson: "
              + error(advisor.at(balanceAtGainOne).bound()));
    }
    return String.join(System.lineSeparator(), lines);
  }

  static String error(double nmse) {
    if (!(nmse < 1)) {
      return "about 1 or more (nothing but noise)";
    }
    return String.format(
        Locale.ROOT,
        "%s%.2e (%.1f dB)",
        nmse > TRUSTED ? "roughly " : "",
        nmse,
        10 * Math.log10(nmse));
  }

  private static String threeDigits(double value) {
    return new BigDecimal(value).round(new MathContext(3)).stripTrailingZeros().toPlainString();
  }
}
