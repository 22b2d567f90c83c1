package org.punctum.datasets.detector.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.OpenFiles;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SampleType.Kind;
import org.punctum.datasets.detector.array.SingleArrayFile;
import org.punctum.datasets.detector.array.StoredArray;

/** NumPy's NPY format, versions 1 to 3, in either byte order and in C or Fortran order. */
public final class NpyFile {
  private static final Pattern TYPE =
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([^'\"]*)['\"]");
  private static final Pattern DTYPE = Pattern.compile("[<>|=]?([a-z])(\\d{1,4})");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]*)\\)");
  private static final int MAX_HEADER = 1 << 16;

  private NpyFile() {}

  public static boolean matches(ByteSource file) {
    return file.has(0, "\u0093NUMPY");
  }

  public static ArrayFile open(ByteSource file) {
    return new SingleArrayFile("NPY", recording(file, "", "none"));
  }

  /** Returns whether the elements are plain numbers, rather than objects, text or records. */
  static boolean holdsNumbers(ByteSource file) {
    return typeIn(header(file)).isPresent();
  }

  static Recording recording(ByteSource file, String dataset, String compression) {
    String header = header(file);
    long start = headerStart(file) + header.length();
    SampleType type =
        typeIn(header)
            .orElseThrow(
                () ->
                    FileFault.unsupported(
                        "objects, text or records as elements", "Save a plain array of numbers."));
    long[] shape = shape(header);
    boolean fortran = field(ORDER, header).equals("True");
    StoredArray array =
        fortran
            ? columnMajor(file, start, shape, type)
            : ChunkedArray.contiguous(file, start, shape, type, ChunkedArray.PLAIN_CHUNK_BYTES);
    String encoding = compression + (fortran ? ", Fortran order" : "");
    return new Recording(dataset, array, Recording.Axes.GREY, encoding, DetectorMetadata.NONE);
  }

  /** Returns the type that NumPy writes as, say, {@code <u2}, if it is a kind of number. */
  public static Optional<SampleType> type(String dtype) {
    Matcher parts = DTYPE.matcher(dtype);
    return Arrays.stream(Kind.values())
        .filter(kind -> parts.matches() && parts.group(1).charAt(0) == kind.letter())
        .map(kind -> new SampleType(kind, Integer.parseInt(parts.group(2)), dtype.startsWith(">")))
        .findFirst();
  }

  private static Optional<SampleType> typeIn(String header) {
    FileFault.check(header.contains("descr"), "its header names no type");
    Matcher descr = TYPE.matcher(header);
    return descr.find() ? type(descr.group(1)) : Optional.empty();
  }

  private static long headerStart(ByteSource file) {
    return file.has(6, "\1") ? 10 : 12;
  }

  private static String header(ByteSource file) {
    ByteBuffer start = file.read(6, 6);
    int version = start.get(0);
    FileFault.check(version >= 1 && version <= 3, "its NPY version is " + version);
    int length = version == 1 ? Short.toUnsignedInt(start.getShort(2)) : start.getInt(2);
    FileFault.check(length < MAX_HEADER, "its header claims " + length + " bytes");
    return new String(file.read(headerStart(file), length).array(), ISO_8859_1);
  }

  /** Returns an uncompressed array whose first axis varies fastest. */
  public static StoredArray columnMajor(
      ByteSource file, long start, long[] shape, SampleType type) {
    long[] reversed = new long[shape.length];
    Arrays.setAll(reversed, axis -> shape[shape.length - 1 - axis]);
    // A row of a frame touches one chunk for each column, and all of those must fit the cache.
    long columns = shape.length > 1 ? Math.max(1, reversed[0]) : 1;
    long chunkBytes =
        Math.min(ChunkedArray.PLAIN_CHUNK_BYTES, OpenFiles.CHUNK_BUDGET / 4 / columns);
    return ChunkedArray.contiguous(file, start, reversed, type, chunkBytes).transposed();
  }

  private static long[] shape(String header) {
    long[] shape =
        Arrays.stream(field(SHAPE, header).split("[,L\\s]+", -1))
            .filter(side -> !side.isEmpty())
            .mapToLong(Long::parseLong)
            .toArray();
    return shape.length == 0 ? new long[] {1} : shape;
  }

  private static String field(Pattern pattern, String header) {
    Matcher matcher = pattern.matcher(header);
    FileFault.check(matcher.find(), "its header lacks the shape or the order");
    return matcher.group(1);
  }
}
