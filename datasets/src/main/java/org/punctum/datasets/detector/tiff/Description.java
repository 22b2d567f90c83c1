package org.punctum.datasets.detector.tiff;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.FrameAxes;

/** What ImageJ, tifffile and Pilatus detectors write in a page's description. */
record Description(String text) {
  private static final Pattern SHAPE =
      Pattern.compile("^(?:\\{.*?\"shape\": ?\\[|shape=\\()([\\d, ]{1,400})");
  private static final Pattern AXES = Pattern.compile("\"axes\": ?\"([A-Za-z]{1,32})\"");

  /** The names of tifffile's letters. Any other letter is its own name. */
  private static final Map<Character, String> LETTERS =
      Map.of('P', "phase", 'R', "tile", 'M', "tile", 'E', "wavelength", 'I', "frame", 'Q', "");

  static Description of(Directory page) {
    return new Description(page.text(Directory.DESCRIPTION));
  }

  String dialect() {
    return isImageJ() ? "ImageJ TIFF" : isOme() ? "OME-TIFF" : "TIFF";
  }

  boolean isImageJ() {
    return text.startsWith("ImageJ=");
  }

  boolean isOme() {
    return !isImageJ() && !isArray() && OmeXml.matches(text);
  }

  /** Returns whether the pages were written from one NumPy array. */
  boolean isArray() {
    return SHAPE.matcher(text).find();
  }

  /** Returns whether more planes may follow the first page's pixels without directories. */
  boolean mayOmitDirectories() {
    return isImageJ() || text.contains("\"truncated\": true");
  }

  /** Returns the axes along which ImageJ or tifffile says that the pages lie. */
  Optional<FrameAxes> pageAxes(PageFormat format) {
    if (isImageJ()) {
      FrameAxes axes =
          new FrameAxes(
              Stream.of("t", "z", "c").map(Axis::named).toList(),
              new long[] {imageJ("frames"), imageJ("slices"), imageJ("channels")});
      long images = text.contains("\nimages=") ? imageJ("images") : axes.places();
      return Optional.of((axes.places() == images ? axes : FrameAxes.plain(images)).squeezed());
    }
    long[] sides = arrayShape();
    int outer = sides.length - format.shape().length;
    boolean fits =
        outer >= 0 && Arrays.equals(Arrays.copyOfRange(sides, outer, sides.length), format.shape());
    return fits
        ? Optional.of(new FrameAxes(arrayAxes().subList(0, outer), Arrays.copyOf(sides, outer)))
        : Optional.empty();
  }

  /** Returns every axis of the NumPy array that the pages were written from. */
  List<Axis> arrayAxes() {
    int rank = arrayShape().length;
    Matcher axes = AXES.matcher(text);
    String letters =
        axes.find() && axes.group(1).length() == rank ? axes.group(1) : "Q".repeat(rank);
    return letters
        .toUpperCase(Locale.ROOT)
        .chars()
        .mapToObj(
            c -> LETTERS.getOrDefault((char) c, Character.toString(c).toLowerCase(Locale.ROOT)))
        .map(Axis::named)
        .toList();
  }

  /** Returns a number from the header of a Pilatus, such as its {@code Count_cutoff}. */
  OptionalDouble pilatus(String key) {
    Matcher line = Pattern.compile("# " + key + ":? +(\\S+)").matcher(text);
    return line.find() ? TypedNumber.parse(line.group(1)) : OptionalDouble.empty();
  }

  private long[] arrayShape() {
    Matcher shape = SHAPE.matcher(text);
    return Arrays.stream((shape.find() ? shape.group(1) : "").split("[, ]+", -1))
        .filter(side -> !side.isEmpty())
        .mapToLong(Long::parseLong)
        .toArray();
  }

  private long imageJ(String key) {
    Matcher line = Pattern.compile("\n" + key + "=(\\d{1,12})").matcher(text);
    return line.find() ? Long.parseLong(line.group(1)) : 1;
  }
}
