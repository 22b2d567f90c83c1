package org.punctum.datasets.detector.tiff;

import java.util.Arrays;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.detector.array.Box;

/** What ImageJ, OME, tifffile and Pilatus detectors write in a page's description. */
record Description(String text) {
  private static final Pattern SHAPE =
      Pattern.compile("^(?:\\{.*?\"shape\": ?\\[|shape=\\()([\\d, ]{1,400})");
  private static final Pattern PIXELS = Pattern.compile("<(?:\\w+:)?Pixels\\s[^>]*>");
  private static final Pattern TIFF_DATA = Pattern.compile("<(?:\\w+:)?TiffData\\s[^>]*>");
  private static final Pattern DIMENSION_ORDER = Pattern.compile("DimensionOrder=.XY([ZCT]{3})");

  String dialect() {
    return isImageJ() ? "ImageJ TIFF" : omePixels().isPresent() ? "OME-TIFF" : "TIFF";
  }

  /** Returns whether the pages were written from one NumPy array. */
  boolean isArray() {
    return SHAPE.matcher(text).find();
  }

  /** Returns whether all the stated pages belong in this file. OME spreads them over several. */
  boolean isWholeStack() {
    return isImageJ() || isArray();
  }

  /** Returns whether more planes may follow the first page's pixels without directories. */
  boolean mayOmitDirectories() {
    return isImageJ() || text.contains("\"truncated\": true");
  }

  /** Returns the axes along which the pages are said to lie, slowest first. */
  Optional<long[]> pageAxes(PageFormat format) {
    if (isImageJ()) {
      long[] axes = squeezed(imageJ("frames"), imageJ("slices"), imageJ("channels"));
      return Optional.of(Box.volume(axes) == imageJ("images") ? axes : squeezed(imageJ("images")));
    }
    Matcher shape = SHAPE.matcher(text);
    if (shape.find()) {
      long[] sides =
          Arrays.stream(shape.group(1).split("[, ]+", -1))
              .filter(side -> !side.isEmpty())
              .mapToLong(Long::parseLong)
              .toArray();
      int outer = sides.length - format.shape().length;
      boolean fits =
          outer >= 0
              && Arrays.equals(Arrays.copyOfRange(sides, outer, sides.length), format.shape());
      return fits ? Optional.of(Arrays.copyOf(sides, outer)) : Optional.empty();
    }
    return omePixels()
        .map(
            pixels ->
                squeezed(omeAxes().mapToLong(axis -> omeSize(pixels, axis, format)).toArray()));
  }

  /**
   * Returns the page of each plane: OME's map where it lists them all, or else the file's order.
   */
  int[] pageOrder(PageFormat format, int pages) {
    int[] natural = IntStream.range(0, pages).toArray();
    int[] order = new int[pages];
    Arrays.fill(order, -1);
    String pixels = omePixels().orElse("");
    for (Matcher data = TIFF_DATA.matcher(text); data.find(); ) {
      long plane = 0;
      for (int axis : omeAxes().toArray()) {
        long first = attribute(data.group(), "First" + (char) axis, 0);
        plane = plane * omeSize(pixels, axis, format) + first;
      }
      long page = attribute(data.group(), "IFD", 0);
      long count = attribute(data.group(), "PlaneCount", 1);
      for (long i = 0; i < count && plane + i < pages; i++) {
        order[(int) (plane + i)] = Math.toIntExact(page + i);
      }
    }
    return Arrays.equals(Arrays.stream(order).sorted().toArray(), natural) ? order : natural;
  }

  /** Returns a number from the header of a Pilatus, such as its {@code Count_cutoff}. */
  OptionalDouble pilatus(String key) {
    Matcher line = Pattern.compile("# " + key + ":? +(\\S+)").matcher(text);
    return line.find() ? TypedNumber.parse(line.group(1)) : OptionalDouble.empty();
  }

  private boolean isImageJ() {
    return text.startsWith("ImageJ=");
  }

  private long imageJ(String key) {
    Matcher line = Pattern.compile("\n" + key + "=(\\d{1,12})").matcher(text);
    return line.find() ? Long.parseLong(line.group(1)) : 1;
  }

  private Optional<String> omePixels() {
    Matcher pixels = PIXELS.matcher(text);
    return pixels.find() ? Optional.of(pixels.group()) : Optional.empty();
  }

  /** Returns the letters Z, C and T, slowest first. */
  private IntStream omeAxes() {
    Matcher order = DIMENSION_ORDER.matcher(text);
    return new StringBuilder(order.find() ? order.group(1) : "ZCT").reverse().chars();
  }

  private static long omeSize(String pixels, int axis, PageFormat format) {
    long size = attribute(pixels, "Size" + (char) axis, 1);
    return axis == 'C' ? Math.max(1, size / format.samples()) : size;
  }

  private static long attribute(String element, String name, long absent) {
    Matcher value = Pattern.compile("\\s" + name + "=.(\\d{1,9})").matcher(element);
    return value.find() ? Long.parseLong(value.group(1)) : absent;
  }

  private static long[] squeezed(long... sides) {
    return Arrays.stream(sides).filter(side -> side != 1).toArray();
  }
}
