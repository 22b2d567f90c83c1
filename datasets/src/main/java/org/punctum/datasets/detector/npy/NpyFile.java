package org.punctum.datasets.detector.npy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Arrays;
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
      Pattern.compile("['\"]descr['\"]\\s*:\\s*['\"]([<>|=]?)([a-zA-Z])(\\d{0,4})([^'\"]*)['\"]");
  private static final Pattern ORDER =
      Pattern.compile("['\"]fortran_order['\"]\\s*:\\s*(True|False)");
  private static final Pattern SHAPE = Pattern.compile("['\"]shape['\"]\\s*:\\s*\\(([^)]*)\\)");
  private static final int MAX_HEADER = 1 << 16;

  private NpyFile() {}

  public static boolean matches(ByteSource file) {
    return file.has(0, "\u0093NUMPY");
  }

  public static ArrayFile open(ByteSource file) {
    ByteBuffer start = file.read(6, 6);
    int version = start.get(0);
    FileFault.check(version >= 1 && version <= 3, "its NPY version is " + version);
    int length = version == 1 ? Short.toUnsignedInt(start.getShort(2)) : start.getInt(2);
    FileFault.check(length < MAX_HEADER, "its header claims " + length + " bytes");
    long headerAt = version == 1 ? 10 : 12;
    String header = new String(file.read(headerAt, length).array(), ISO_8859_1);
    SampleType type = type(header);
    long[] shape = shape(header);
    boolean fortran = field(ORDER, header).equals("True");
    StoredArray array =
        fortran
            ? fortran(file, headerAt + length, shape, type)
            : ChunkedArray.contiguous(
                file, headerAt + length, shape, type, ChunkedArray.PLAIN_CHUNK_BYTES);
    String encoding = fortran ? "none, Fortran order" : "none";
    return new SingleArrayFile(
        "NPY", new Recording("", array, Recording.Axes.GREY, encoding, DetectorMetadata.NONE));
  }

  /** A row of a frame touches one chunk for each column, and all of those must fit the cache. */
  private static StoredArray fortran(ByteSource file, long start, long[] shape, SampleType type) {
    long[] reversed = new long[shape.length];
    Arrays.setAll(reversed, axis -> shape[shape.length - 1 - axis]);
    long columns = shape.length > 1 ? Math.max(1, reversed[0]) : 1;
    long chunkBytes =
        Math.min(ChunkedArray.PLAIN_CHUNK_BYTES, OpenFiles.CHUNK_BUDGET / 4 / columns);
    return ChunkedArray.contiguous(file, start, reversed, type, chunkBytes).transposed();
  }

  private static SampleType type(String header) {
    Matcher descr = TYPE.matcher(header);
    boolean plain = descr.find();
    for (Kind kind : Kind.values()) {
      if (plain && descr.group(2).charAt(0) == kind.letter() && descr.group(4).isEmpty()) {
        return new SampleType(kind, Integer.parseInt(descr.group(3)), descr.group(1).equals(">"));
      }
    }
    FileFault.check(header.contains("descr"), "its header names no type");
    throw FileFault.unsupported(
        "objects, text or records as elements", "Save a plain array of numbers.");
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
