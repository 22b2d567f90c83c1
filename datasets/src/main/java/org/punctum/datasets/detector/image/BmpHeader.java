package org.punctum.datasets.detector.image;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Set;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SampleType.Kind;

/** What the JDK's BMP reader overlooks: whether the sizes fit the file, and the gamma. */
final class BmpHeader {
  private static final int FILE_HEADER = 14;
  private static final int CORE_HEADER = 12;
  private static final int OS2_HEADER = 64;
  private static final int V4_HEADER = 108;
  private static final Set<Integer> HEADER_SIZES =
      Set.of(CORE_HEADER, 40, 52, 56, OS2_HEADER, V4_HEADER, 124);
  private static final int PLAIN = 0;
  private static final int BIT_FIELDS = 3;
  private static final int CALIBRATED = 0;
  private static final int EMBEDDED_PROFILE = 0x4D424544;
  private static final String REMEDY = "Save it as PNG, or as an uncompressed BMP of 8 or 24 bits.";

  private final ByteBuffer info;
  private final int compression;

  BmpHeader(ByteSource file) {
    long pixelsAt = Integer.toUnsignedLong(file.read(10, 4).getInt());
    info = file.read(FILE_HEADER, file.read(FILE_HEADER, 4).getInt());
    if (info.limit() == OS2_HEADER) {
      throw FileFault.unsupported("the BMP format of OS/2 2", REMEDY);
    }
    boolean core = info.limit() == CORE_HEADER;
    long width = core ? info.getChar(4) : info.getInt(4);
    long height = core ? info.getChar(6) : Math.abs((long) info.getInt(8));
    int bits = info.getChar(core ? 10 : 14);
    compression = core ? PLAIN : info.getInt(16);
    if (compression < 0
        || compression > BIT_FIELDS
        || !Set.of(1, 4, 8, 16, 24, 32).contains(bits)) {
      throw FileFault.unsupported(
          "BMP of %s bits with the compression %s".formatted(bits, compression), REMEDY);
    }
    FileFault.check(
        width > 0 && height > 0 && pixelsAt >= FILE_HEADER + info.limit(),
        "its header has an impossible size");
    FileFault.check(
        isRunLength() ? bits == 8 / compression : compression == PLAIN || bits % 16 == 0,
        "its compression does not fit its depth");
    // The JDK would cut deeper channels to eight bits.
    for (int at = 40; compression == BIT_FIELDS && at < 52; at += Integer.BYTES) {
      if (Integer.bitCount(file.read((long) FILE_HEADER + at, Integer.BYTES).getInt())
          > Byte.SIZE) {
        throw FileFault.unsupported("BMP with over 8 bits a channel", "Save it as a 16-bit PNG.");
      }
    }
    ByteSource.requirePlausible(
        new long[] {height, width}, new SampleType(Kind.UNSIGNED, 1, false), file.size());
    long stated = core ? 0 : Integer.toUnsignedLong(info.getInt(20));
    long rowBytes = Box.ceilDiv(width * bits, Integer.SIZE) * Integer.BYTES;
    file.requireRange(pixelsAt, isRunLength() ? stated : rowBytes * height);
    Bytes.requireRoom(Math.max(pixelsAt, rowBytes * height));
  }

  static boolean matches(ByteSource file) {
    return file.has(0, "BM")
        && file.size() >= FILE_HEADER + Integer.BYTES
        && HEADER_SIZES.contains(file.read(FILE_HEADER, Integer.BYTES).getInt());
  }

  boolean isRunLength() {
    return compression != PLAIN && compression != BIT_FIELDS;
  }

  /**
   * Returns the curve of a calibrated picture: green's gamma, which has 16 bits after the point.
   * The colour space sRGB is no declaration, since the header offers no way to say "unknown".
   */
  Optional<ToneCurve> toneCurve() {
    if (info.limit() < V4_HEADER) {
      return Optional.empty();
    }
    return info.getInt(56) == CALIBRATED && info.getInt(100) != 0
        ? ToneCurve.ofGamma(info.getInt(100) / 65536.0)
        : Optional.of(ToneCurve.PROFILE).filter(curve -> info.getInt(56) == EMBEDDED_PROFILE);
  }
}
