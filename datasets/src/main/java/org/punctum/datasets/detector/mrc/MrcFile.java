package org.punctum.datasets.detector.mrc;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.punctum.datasets.detector.array.ArrayFile;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.ChunkedArray;
import org.punctum.datasets.detector.array.DetectorMetadata;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.Recording;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SampleType.Kind;
import org.punctum.datasets.detector.array.SingleArrayFile;
import org.punctum.datasets.detector.array.StoredArray;

/**
 * MRC2014 and its forerunners: a header of 1024 bytes, an extended header, and the plain values.
 * Rows and sections are in the order of the file.
 */
public final class MrcFile {
  private static final int HEADER_BYTES = 1024;

  // The positions of the header's fields. It begins with the columns, the rows and the sections.
  private static final int MODE = 12;
  private static final int SECTIONS_PER_VOLUME = 36;
  private static final int MAXIMUM = 80;
  private static final int SPACE_GROUP = 88;
  private static final int EXTENDED_BYTES = 92;
  private static final int IMOD_STAMP = 152;
  private static final int IMOD_FLAGS = 156;
  private static final int SIGNATURE = 208;

  private static final int IMOD = 1146047817;
  private static final int LARGEST_MODE = 101;
  private static final Pattern NAME =
      Pattern.compile("(?i)\\.(mrcs?|map|st|ali|rec)(\\.gz|\\.bz2)?$");

  private MrcFile() {}

  /** Files from before the year 2000, and some cameras' today, lack the signature. */
  public static boolean matches(ByteSource file) {
    if (file.has(SIGNATURE, "MAP ") || file.has(SIGNATURE, "MAP\0")) {
      return true;
    }
    if (file.size() < HEADER_BYTES || !NAME.matcher(file.path().getName()).find()) {
      return false;
    }
    ByteBuffer header = header(file);
    return Integer.compareUnsigned(header.getInt(MODE), LARGEST_MODE) <= 0
        && IntStream.of(0, 4, 8).allMatch(side -> header.getInt(side) > 0);
  }

  public static ArrayFile open(ByteSource file) {
    ByteBuffer header = header(file);
    int extended = header.getInt(EXTENDED_BYTES);
    FileFault.check(extended >= 0, "its extended header has a negative size");
    StoredArray array =
        ChunkedArray.contiguous(
            file,
            (long) HEADER_BYTES + extended,
            shape(header),
            type(header),
            ChunkedArray.PLAIN_CHUNK_BYTES);
    return new SingleArrayFile(
        "MRC", new Recording("", array, Recording.Axes.GREY, "none", DetectorMetadata.NONE));
  }

  /** Many writers get the machine stamp wrong. The right order is the one with small numbers. */
  private static ByteBuffer header(ByteSource file) {
    ByteBuffer header = file.read(0, HEADER_BYTES);
    long little = 0;
    long big = 0;
    for (int field = 0; field <= MODE; field += Integer.BYTES) {
      little += Integer.toUnsignedLong(header.getInt(field));
      big += Integer.toUnsignedLong(Integer.reverseBytes(header.getInt(field)));
    }
    return header.order(big < little ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  /** Space group 0 means images, and those past 400 a stack of volumes. */
  private static long[] shape(ByteBuffer header) {
    long columns = header.getInt(0);
    long rows = header.getInt(4);
    long sections = header.getInt(8);
    long perVolume = header.getInt(SECTIONS_PER_VOLUME);
    int group = header.getInt(SPACE_GROUP);
    if (group > 400 && group <= 630) {
      FileFault.check(perVolume > 0 && sections % perVolume == 0, "its volumes are not whole");
      return new long[] {sections / perVolume, perVolume, rows, columns};
    }
    return group == 0 && sections == 1
        ? new long[] {rows, columns}
        : new long[] {sections, rows, columns};
  }

  private static SampleType type(ByteBuffer header) {
    boolean big = header.order() == ByteOrder.BIG_ENDIAN;
    int mode = header.getInt(MODE);
    return switch (mode) {
      case 0 -> new SampleType(hasSignedBytes(header) ? Kind.SIGNED : Kind.UNSIGNED, 1, big);
      case 1 -> new SampleType(Kind.SIGNED, 2, big);
      case 2 -> new SampleType(Kind.FLOAT, 4, big);
      case 4 -> new SampleType(Kind.COMPLEX, 8, big);
      case 6 -> new SampleType(Kind.UNSIGNED, 2, big);
      case 12 -> new SampleType(Kind.FLOAT, 2, big);
      default ->
          throw FileFault.unsupported(
              "the MRC mode " + mode, "Convert it to floats, as IMOD's 'newstack -mode 2' does.");
    };
  }

  /** The standard's bytes are signed. IMOD has a flag, and others show it only by their maximum. */
  private static boolean hasSignedBytes(ByteBuffer header) {
    return header.getInt(IMOD_STAMP) == IMOD
        ? (header.getInt(IMOD_FLAGS) & 1) != 0
        : !(header.getFloat(MAXIMUM) > Byte.MAX_VALUE);
  }
}
