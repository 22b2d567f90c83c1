package org.punctum.datasets.detector.tiff;

import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SampleType.Kind;

/** What the pages of one series have in common. */
record PageFormat(
    long height,
    long width,
    int samples,
    boolean planar,
    int bits,
    int sampleFormat,
    int photometric,
    boolean bigEndian) {
  private static final int WHITE_IS_ZERO = 0;
  private static final int RGB = 2;
  private static final int INDEXED = 3;
  private static final int YCBCR = 6;

  /** Separated inks and the CIE spaces. */
  private static final Set<Integer> OTHER_COLOURS = Set.of(5, 8, 9, 10, 32844, 32845);

  static PageFormat of(Directory page) {
    int samples = Math.toIntExact(page.number(Directory.SAMPLES, 1));
    PageFormat format =
        new PageFormat(
            page.number(Directory.HEIGHT, 0),
            page.number(Directory.WIDTH, 0),
            samples,
            samples > 1 && page.number(Directory.PLANAR, 1) == 2,
            Math.toIntExact(page.number(Directory.BITS, 1)),
            (int) page.number(Directory.SAMPLE_FORMAT, 1),
            (int) page.number(Directory.PHOTOMETRIC, 1),
            page.order().equals(ByteOrder.BIG_ENDIAN));
    FileFault.check(
        format.height > 0 && format.width > 0 && samples > 0 && format.bits > 0,
        "a page has no size");
    if (Arrays.stream(page.numbers(Directory.BITS)).anyMatch(bits -> bits != format.bits)) {
      throw FileFault.unsupported("channels of unequal depth", "Save it with 8 or 16 bits each.");
    }
    return format;
  }

  /** Returns the page's axes as stored: planes, rows, columns, samples, where it has them. */
  long[] shape() {
    if (samples == 1) {
      return new long[] {height, width};
    }
    return planar ? new long[] {samples, height, width} : new long[] {height, width, samples};
  }

  /** Returns how many samples of a pixel lie side by side. */
  int interleaved() {
    return planar ? 1 : samples;
  }

  boolean isColour() {
    return samples >= 3 && (photometric == RGB || photometric == YCBCR);
  }

  boolean isWhiteZero() {
    return samples == 1 && photometric == WHITE_IS_ZERO;
  }

  boolean isIndexed() {
    return samples == 1 && photometric == INDEXED;
  }

  boolean isYCbCr() {
    return photometric == YCBCR;
  }

  /** Returns whether samples take a number of bits that no number type has. */
  boolean isPacked() {
    return bits < Byte.SIZE || Integer.bitCount(bits) > 1;
  }

  SampleType type() {
    if (OTHER_COLOURS.contains(photometric)) {
      throw FileFault.unsupported("a colour space other than grey or RGB", "Save it as RGB.");
    }
    Kind kind =
        switch (sampleFormat) {
          case 1, 4 -> bits == 1 ? Kind.BOOLEAN : Kind.UNSIGNED;
          case 2 -> Kind.SIGNED;
          case 3 -> Kind.FLOAT;
          case 6 -> Kind.COMPLEX;
          default ->
              throw FileFault.unsupported("sample format " + sampleFormat, "Save it as floats.");
        };
    if (isPacked() && (kind == Kind.FLOAT || kind == Kind.COMPLEX || bits > Integer.SIZE)) {
      throw FileFault.unsupported("samples of " + bits + " bits", "Save it with 32 bits.");
    }
    int bytes = Integer.highestOneBit(2 * ((bits + 7) / Byte.SIZE) - 1);
    return new SampleType(kind, bytes, bigEndian);
  }
}
