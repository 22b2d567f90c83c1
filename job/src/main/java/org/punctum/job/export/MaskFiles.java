package org.punctum.job.export;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.export.Plane;
import org.punctum.datasets.store.WholeFile.Content;

/** The masks that stand in front of the lens, as files to make or display them from. */
public record MaskFiles(Geometry geometry, double anchorGain) {
  /** At this size a mask's files take 6 GiB, and no modulator has a tenth as many pixels. */
  private static final long MAX_PIXELS = 1L << 28;

  private static final int RUN = 1 << 14;

  /**
   * Refuses settings that have no masks.
   *
   * @param anchorGain null for √N, with which an anchor of average brightness is as strong as the
   *     average frequency
   */
  public static MaskFiles of(Setup setup, Shape shape, @Nullable Double anchorGain) {
    if (setup.optics() != Optics.FOURIER) {
      throw new UsageException(
          "Only --optics fourier puts masks in front of a lens. Leave it out.");
    }
    if (setup.masks().count() == 0) {
      throw new UsageException("Masks need their --phase-steps in degrees, not 'auto'.");
    }
    if (setup.ensemble() == Ensemble.PHI && anchorGain != null && anchorGain != 1) {
      throw new UsageException("--ensemble phi has no anchor. Leave --anchor-gain out.");
    }
    if (shape.pixels() > MAX_PIXELS) {
      throw new UsageException("--shape " + shape + " is past the limit of 2^28 pixels a mask.");
    }
    try {
      double gain = anchorGain == null ? Math.sqrt((double) shape.pixels()) : anchorGain;
      return new MaskFiles(Geometry.of(setup, shape), gain);
    } catch (Rejection impossible) {
      throw new UsageException("There are no such masks: " + impossible.getMessage() + ".");
    }
  }

  public int count() {
    return geometry.setup().frames();
  }

  /** Returns the largest amplitude that any of the masks can have. */
  public double peakAmplitude() {
    return IntStream.range(0, geometry.setup().masks().count())
        .mapToDouble(this::peakAmplitude)
        .max()
        .orElseThrow();
  }

  /** Writes {@code mask1.npy}, {@code mask1.amplitude.tif}, {@code mask1.phase.tif} and so on. */
  public void write(Configuration conf, Path folder, boolean overwrite) throws IOException {
    Map<String, Content> files = new LinkedHashMap<>();
    for (int mask = 0; mask < count(); mask++) {
      String name = "mask" + (mask + 1);
      ExportImage field = new ExportImage(name, "", plane(mask), Map.of());
      files.putAll(ExportFormat.NPY.files(name, field));
      files.putAll(ExportFormat.TIFF.files(name, field));
    }
    ExportFolder destination = new ExportFolder(conf, folder, overwrite);
    destination.requireFolder();
    destination.requireFree(files.keySet());
    destination.write(files);
  }

  private double peakAmplitude(int mask) {
    Mask coefficients = geometry.setup().masks().get(mask);
    double elsewhere = coefficients.a1().modulus();
    return geometry.setup().ensemble() == Ensemble.PHI
        ? elsewhere + coefficients.a0().modulus()
        : Math.max(
            elsewhere, geometry.maskAt(mask, geometry.setup().anchor(), anchorGain).modulus());
  }

  private Plane plane(int mask) {
    long pixels = geometry.shape().pixels();
    Plane.Source source =
        sink -> {
          for (long first = 0; first < pixels; first += RUN) {
            ComplexSamples run = run(mask, first, (int) Math.min(RUN, pixels - first));
            sink.accept(List.of(run.re(), run.im()));
          }
        };
    return new Plane(geometry.shape(), Precision.DOUBLE, true, source);
  }

  private ComplexSamples run(int mask, long first, int count) {
    ComplexSamples run = ComplexSamples.allocate(Precision.DOUBLE, count);
    for (int i = 0; i < count; i++) {
      Complex value = geometry.maskAt(mask, first + i, anchorGain);
      run.set(i, value.re(), value.im());
    }
    return run;
  }
}
