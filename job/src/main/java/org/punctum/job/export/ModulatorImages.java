package org.punctum.job.export;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Complex;
import org.punctum.core.optics.Mask;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.store.WholeFile.Content;
import org.punctum.job.picture.Png;

/**
 * The images that a bench's modulator displays, with the aperture in their middle.
 *
 * @param size of the display, in its own pixels
 * @param scale the display's pixels along one pixel of the aperture
 * @param levels the grey levels of one wave of phase
 */
public record ModulatorImages(Bench bench, MaskSet masks, Shape size, double scale, int levels) {
  private static final long MOST_PIXELS = 1L << 26;

  /** A mask that changes nothing, for the frame that shows the axis. */
  private static final String FLAT = "flat.png";

  /** Without a size the images hold just the aperture. */
  public static ModulatorImages of(
      Bench bench, MaskSet masks, @Nullable Shape size, double displayPitch, int levels) {
    double scale = bench.modulatorPitch() / displayPitch;
    if (!(scale >= 1 - 1e-9 && scale <= 1024)) {
      throw new UsageException(
          "--display-pitch must be at most --modulator-pitch, and at least a thousandth of it.");
    }
    Shape needed = apertureOnDisplay(bench, scale);
    Shape shown = size == null ? needed : size;
    if (needed.height() > shown.height() || needed.width() > shown.width()) {
      throw new UsageException(
          "The aperture takes %s pixels of the display, and --modulator-size is %s. Use a smaller --aperture or --modulator-pitch."
              .formatted(needed, shown));
    }
    if (shown.pixels() > MOST_PIXELS) {
      throw new UsageException("Images of " + shown + " are past the limit of 2^26 pixels.");
    }
    if (levels < 4 || levels > 1 << 16) {
      throw new UsageException("--grey-levels must be from 4 to 65536, not " + levels + ".");
    }
    return new ModulatorImages(bench, masks, shown, scale, levels);
  }

  public Shape apertureOnDisplay() {
    return apertureOnDisplay(bench, scale);
  }

  public long top() {
    return (size.height() - apertureOnDisplay().height()) / 2;
  }

  public long left() {
    return (size.width() - apertureOnDisplay().width()) / 2;
  }

  /** Writes {@code mask1.png} and so on. Masks that absorb also get {@code mask1.amplitude.png}. */
  public void write(Configuration conf, Path folder, boolean overwrite) throws IOException {
    Map<String, Content> files = new LinkedHashMap<>();
    double peak =
        masks.masks().stream()
            .mapToDouble(mask -> Math.max(mask.a0().modulus(), mask.a1().modulus()))
            .max()
            .orElseThrow();
    for (int number = 1; number <= masks.count(); number++) {
      Mask mask = masks.get(number - 1);
      files.put("mask" + number + ".png", out -> out.write(png(mask, this::phaseLevel, true)));
      if (!masks.stepped()) {
        ToDoubleFunction<Complex> amplitude = value -> (levels - 1) * value.modulus() / peak;
        files.put(
            "mask" + number + ".amplitude.png", out -> out.write(png(mask, amplitude, false)));
      }
    }
    files.put(FLAT, out -> out.write(png(Mask.phaseStep(0), value -> 0, true)));
    ExportFolder destination = new ExportFolder(conf, folder, overwrite);
    destination.requireFolder();
    destination.requireFree(files.keySet());
    destination.write(files);
  }

  private static Shape apertureOnDisplay(Bench bench, double scale) {
    return new Shape(
        Math.round(scale * (double) bench.aperture().height()),
        Math.round(scale * (double) bench.aperture().width()));
  }

  private double phaseLevel(Complex value) {
    return Math.floorMod(Math.round(value.argument() / (2 * Math.PI) * levels), levels);
  }

  /**
   * Outside the aperture, a phase image is a checkerboard of half waves. That cannot absorb the
   * light there, but sends it far from the axis.
   */
  private byte[] png(Mask mask, ToDoubleFunction<Complex> level, boolean checkerboard) {
    int width = (int) size.width();
    int height = (int) size.height();
    int type = levels <= 256 ? BufferedImage.TYPE_BYTE_GRAY : BufferedImage.TYPE_USHORT_GRAY;
    BufferedImage image = new BufferedImage(width, height, type);
    Shape open = apertureOnDisplay();
    long top = top();
    long left = left();
    int[] line = new int[width];
    for (int y = 0; y < height; y++) {
      for (int x = 0; x < width; x++) {
        long row = y - top;
        long column = x - left;
        if (row >= 0 && row < open.height() && column >= 0 && column < open.width()) {
          Complex value = at(mask, (row + 0.5) / scale, (column + 0.5) / scale);
          line[x] = (int) Math.round(level.applyAsDouble(value));
        } else {
          line[x] = checkerboard ? (x + y) % 2 * (levels / 2) : 0;
        }
      }
      image.getRaster().setSamples(0, y, width, 1, 0, line);
    }
    return Png.encode(image);
  }

  private Complex at(Mask mask, double row, double column) {
    Bench.Anchor disc = bench.anchor();
    double distance = disc.distanceTo(row, column);
    return distance < disc.radius()
        ? mask.a0().conjugate().times(Complex.polar(1, disc.phaseAt(distance)))
        : mask.a1().conjugate();
  }
}
