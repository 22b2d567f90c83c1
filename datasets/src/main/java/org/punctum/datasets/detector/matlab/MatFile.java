package org.punctum.datasets.detector.matlab;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.punctum.datasets.detector.array.ArrayFile.Listing;
import org.punctum.datasets.detector.array.Axis;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.NamedArrays;
import org.punctum.datasets.detector.array.Recording;

/**
 * The MAT-files of MATLAB 5 to 7, which SciPy and Octave write too. Arrays have the shape that
 * MATLAB shows. They are read piece by piece, where the Java libraries load a variable whole.
 */
public final class MatFile implements NamedArrays {
  private static final int HEADER_BYTES = 128;
  private static final int SHORT_AXIS = 16;
  private static final int MAX_DEPTH = 32;
  private static final int MAX_MEMBERS = 200_000;

  /** An array, with the variable that it is part of. */
  private record Entry(Listing listing, Element variable) {}

  private final ByteSource file;
  private final boolean fromSciPy;
  private final Map<String, Entry> entries = new LinkedHashMap<>();

  /** The arrays of one variable. All would take too much memory, once they are unpacked. */
  private final Map<String, Matrix> open = new LinkedHashMap<>();

  private int membersSeen;

  public MatFile(ByteSource file) {
    this.file = file;
    fromSciPy = file.has(0, "MATLAB 5.0 MAT-file Platform: ");
    ByteOrder order =
        file.has(HEADER_BYTES - 2, "IM") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    for (long position = HEADER_BYTES; position < file.size(); ) {
      Element variable = Element.at(file, order, position);
      load(variable);
      open.forEach(
          (name, matrix) ->
              entries.put(
                  name,
                  new Entry(
                      new Listing(name, matrix.shape(), matrix.type().dtype(), null), variable)));
      position = variable.start() + variable.length();
    }
  }

  /** The header ends with the version, 1, and with two letters that show the byte order. */
  public static boolean matches(ByteSource file) {
    return file.has(HEADER_BYTES - 4, "\0\1IM") || file.has(HEADER_BYTES - 4, "\1\0MI");
  }

  /** Version 4 has no signature. It begins with a variable's type, a number of four digits. */
  public static boolean isVersion4(ByteSource file) {
    if (file.size() < 20 || !file.path().getName().endsWith(".mat")) {
      return false;
    }
    ByteBuffer header = file.read(0, 20);
    int type = header.getInt(0);
    return header.getInt(16) != 0
        && IntStream.of(type, Integer.reverseBytes(type))
            .anyMatch(code -> code >= 0 && code < 5000);
  }

  @Override
  public ByteSource source() {
    return file;
  }

  @Override
  public String format() {
    return "MATLAB 5";
  }

  @Override
  public List<Listing> contents() {
    return entries.values().stream().map(Entry::listing).toList();
  }

  @Override
  public Optional<Recording> find(String dataset) {
    String name = dataset.replace('.', '/');
    Entry entry = entries.get(name);
    if (entry == null) {
      return Optional.empty();
    }
    if (!open.containsKey(name)) {
      load(entry.variable());
    }
    Matrix matrix = Objects.requireNonNull(open.get(name));
    List<Axis> axes = axes(matrix.shape());
    return Optional.of(
        new Recording(
            name,
            matrix.array(),
            Recording.Axes.GREY,
            entry.variable().type() == Element.COMPRESSED ? "deflate" : "none",
            new DetectorMetadata() {
              @Override
              public List<Axis> axes() {
                return axes;
              }
            }));
  }

  /**
   * In MATLAB an image's rows and columns come first, and SciPy keeps the shape of a NumPy array.
   * But a short axis at either end counts the frames, whoever wrote the file.
   */
  private boolean hasFramesLast(long[] shape) {
    int last = shape.length - 1;
    return fromSciPy
        ? shape[last] < Math.min(SHORT_AXIS, Math.min(shape[0], shape[1]))
        : shape[0] >= Math.min(SHORT_AXIS, Math.min(shape[last - 1], shape[last]));
  }

  /** Where no axes are declared, the array is laid out as the user says. */
  private List<Axis> axes(long[] shape) {
    if (shape.length == 2 || !hasFramesLast(shape)) {
      return List.of();
    }
    return IntStream.range(0, shape.length)
        .mapToObj(
            axis ->
                axis < 2
                    ? Axis.named(axis == 0 ? "y" : "x")
                    : new Axis("dim" + (axis + 1), Axis.Kind.TIME))
        .toList();
  }

  private void load(Element variable) {
    open.clear();
    membersSeen = 0;
    // MATLAB keeps the state of objects in a variable without a name.
    Matrix.of(variable.unpacked())
        .filter(matrix -> !matrix.name().isEmpty())
        .ifPresent(matrix -> add(matrix.name(), matrix, 0));
  }

  private void add(String name, Matrix matrix, int depth) {
    if (matrix.isNumeric()) {
      open.put(name, matrix);
      return;
    }
    matrix.forEachMember(
        (suffix, member) -> {
          if (depth == MAX_DEPTH || ++membersSeen > MAX_MEMBERS) {
            throw FileFault.unsupported(
                "over %s cells and fields, or over %s levels of them"
                    .formatted(MAX_MEMBERS, MAX_DEPTH),
                "Save the frames as one array.");
          }
          Matrix.of(member).ifPresent(inner -> add(name + suffix, inner, depth + 1));
        });
  }
}
