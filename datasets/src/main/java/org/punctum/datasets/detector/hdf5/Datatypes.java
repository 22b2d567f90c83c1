package org.punctum.datasets.detector.hdf5;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.SampleType.Kind;

/** Reads datatype messages, for the types that are numbers. */
final class Datatypes {
  private static final int INTEGER = 0;
  private static final int FLOAT = 1;
  private static final int BIT_FIELD = 4;
  private static final int COMPOUND = 6;
  private static final int ENUMERATION = 8;
  private static final int COMPLEX = 11;
  private static final int VAX_ORDER = 0x40;
  private static final Map<Integer, Integer> EXPONENT_BITS_BY_SIZE = Map.of(2, 5, 4, 8, 8, 11);
  private static final Set<String> PART_NAMES =
      Set.of("r i", "re im", "real imag", "real imaginary");

  private Datatypes() {}

  /** Takes integers of any precision and offset if a filter has {@code widened} them. */
  static Optional<SampleType> number(Cursor message, boolean widened) {
    Cursor fields = message.copy();
    int head = fields.u8();
    int flags = (int) fields.unsigned(3);
    long size = fields.u32();
    return switch (head & 0xF) {
      case ENUMERATION ->
          plain(fields, false)
              .map(
                  base ->
                      (flags & 0xFFFF) == 2 && size == 1
                          ? new SampleType(Kind.BOOLEAN, 1, false)
                          : base);
      case COMPOUND -> (flags & 0xFFFF) == 2 ? pair(fields, head >> 4, size) : Optional.empty();
      case COMPLEX -> plain(fields, false).flatMap(part -> complex(part, size));
      default -> plain(message, widened);
    };
  }

  /** Reads an integer or an IEEE float that fills its bytes, or at least their low bits. */
  private static Optional<SampleType> plain(Cursor message, boolean widened) {
    int kind = message.u8() & 0xF;
    int flags = (int) message.unsigned(3);
    int size = (int) message.u32();
    boolean bigEndian = (flags & 1) != 0;
    if (kind != INTEGER && kind != BIT_FIELD && kind != FLOAT) {
      return Optional.empty();
    }
    boolean low = message.u16() == 0;
    boolean full = message.u16() == Byte.SIZE * size && low;
    if (kind == FLOAT) {
      int exponentBits = message.take(8).skip(1).u8();
      boolean ieee =
          exponentBits == EXPONENT_BITS_BY_SIZE.getOrDefault(size, -1) && (flags & VAX_ORDER) == 0;
      return full && ieee
          ? Optional.of(new SampleType(Kind.FLOAT, size, bigEndian))
          : Optional.empty();
    }
    boolean signed = kind == INTEGER && (flags & 8) != 0;
    return (full || (widened && kind == INTEGER) || (low && (flags & 0b1110) == 0))
            && Set.of(1, 2, 4, 8).contains(size)
        ? Optional.of(new SampleType(signed ? Kind.SIGNED : Kind.UNSIGNED, size, bigEndian))
        : Optional.empty();
  }

  /** h5py and MATLAB store a complex number as a record of two floats. */
  private static Optional<SampleType> pair(Cursor members, int version, long size) {
    List<String> names = new ArrayList<>();
    Set<SampleType> parts = new HashSet<>();
    for (int member = 0; member < 2; member++) {
      int before = members.remaining();
      names.add(members.text().toLowerCase(Locale.ROOT));
      int nameBytes = before - members.remaining();
      members.skip(version < 3 ? Cursor.padded(nameBytes) - nameBytes : 0);
      long offset = members.unsigned(version < 3 ? 4 : Cursor.widthFor(size));
      Optional<SampleType> part = plain(members.skip(version == 1 ? 28 : 0), false);
      if (part.isEmpty() || offset != member * size / 2) {
        return Optional.empty();
      }
      parts.add(part.get());
    }
    return parts.size() == 1 && PART_NAMES.contains(String.join(" ", names))
        ? complex(parts.iterator().next(), size)
        : Optional.empty();
  }

  private static Optional<SampleType> complex(SampleType part, long size) {
    return part.kind() == Kind.FLOAT && part.bytes() >= Float.BYTES && size == 2L * part.bytes()
        ? Optional.of(new SampleType(Kind.COMPLEX, (int) size, part.bigEndian()))
        : Optional.empty();
  }
}
