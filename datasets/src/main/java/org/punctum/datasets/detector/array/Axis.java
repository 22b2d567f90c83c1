package org.punctum.datasets.detector.array;

import java.io.Serializable;
import java.util.Arrays;
import java.util.Locale;
import java.util.regex.Pattern;

/** One axis of an array, as its file declares it. */
public record Axis(String name, Kind kind) implements Serializable {
  /** An axis that the file says nothing about. */
  public static final Axis UNNAMED = new Axis("", Kind.OTHER);

  /** What varies along an axis, and the names by which that is known. */
  public enum Kind {
    ROW("y"),
    COLUMN("x"),
    /** Frames that were recorded one after another. */
    TIME("t|time(_?points?)?|frames?|(frame|image)_?(id|index|number)"),
    /** The masks themselves. */
    MASK("masks?|phases?|phase_?(steps?|shifts?)"),
    /** Colours, wavelengths or other settings of the optics. */
    CHANNEL("c|ch|channels?|wavelengths?"),
    /** The energies above which a detector counts photons. */
    THRESHOLD("thresholds?"),
    /** Planes of focus. */
    PLANE("z|slices?|focus"),
    /** Places on the sample. */
    POSITION("pos|positions?|tiles?|wells?"),
    OTHER("(?!)");

    private final Pattern names;

    Kind(String names) {
      this.names = Pattern.compile(names);
    }
  }

  /** Returns the axis of this name, whose kind is the one that the name usually stands for. */
  public static Axis named(String name) {
    String plain = name.toLowerCase(Locale.ROOT);
    return new Axis(
        name,
        Arrays.stream(Kind.values())
            .filter(kind -> kind.names.matcher(plain).matches())
            .findFirst()
            .orElse(Kind.OTHER));
  }

  /** Returns whether the axis is a frame's own, to judge by its name. */
  public boolean isOfPixels() {
    return kind == Kind.ROW || kind == Kind.COLUMN;
  }
}
