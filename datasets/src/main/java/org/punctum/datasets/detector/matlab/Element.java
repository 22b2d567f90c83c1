package org.punctum.datasets.detector.matlab;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Map;
import java.util.zip.InflaterInputStream;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;
import org.punctum.datasets.detector.array.StoredArray;
import org.punctum.datasets.detector.codec.Unpacked;
import org.punctum.datasets.detector.npy.NpyFile;

/**
 * A data element of a MAT-file: a tag with a type and a length, and then so many bytes.
 *
 * @param start where the bytes after the tag begin
 * @param end where the next element begins
 */
record Element(ByteSource file, ByteOrder order, int type, long start, long length, long end) {
  static final int MATRIX = 14;
  static final int COMPRESSED = 15;
  static final int TAG_BYTES = 8;

  private static final int MAX_HEADER_BYTES = 1 << 20;
  private static final Map<Integer, String> NUMBERS =
      Map.of(
          1, "i1", 2, "u1", 3, "i2", 4, "u2", 5, "i4", 6, "u4", 7, "f4", 9, "f8", 12, "i8", 13,
          "u8");

  static Element at(ByteSource file, ByteOrder order, long position) {
    ByteBuffer tag = file.read(position, TAG_BYTES).order(order);
    int type = tag.getInt();
    // Up to four bytes are packed into the tag, and their number into the type.
    if (type >>> Short.SIZE != 0) {
      FileFault.check(type >>> Short.SIZE <= Integer.BYTES, "an element has an impossible type");
      return new Element(
          file, order, type & 0xFFFF, position + 4, type >>> Short.SIZE, position + TAG_BYTES);
    }
    long start = position + TAG_BYTES;
    long length = Integer.toUnsignedLong(tag.getInt());
    file.requireRange(start, length);
    long padded = type == COMPRESSED ? length : Box.ceilDiv(length, TAG_BYTES) * TAG_BYTES;
    return new Element(file, order, type, start, length, start + padded);
  }

  /** Returns the first of the elements that this one consists of. */
  Element first() {
    return at(file, order, start);
  }

  Element next() {
    return at(file, order, end);
  }

  /** Returns the element that a compressed one holds, and any other as it is. */
  Element unpacked() {
    if (type != COMPRESSED) {
      return this;
    }
    Unpacked content = new Unpacked(file, start, length, InflaterInputStream::new);
    ByteBuffer tag = ByteBuffer.wrap(file.guard(() -> content.head(TAG_BYTES))).order(order);
    return at(content.ofSize(TAG_BYTES + Integer.toUnsignedLong(tag.getInt(4))), order, 0);
  }

  /** Returns the bytes of a short element, such as a name. */
  ByteBuffer bytes() {
    FileFault.check(length <= MAX_HEADER_BYTES, "a variable's header claims " + length + " bytes");
    return file.read(start, length).order(order);
  }

  /** Returns the numbers as an array of this shape. */
  StoredArray numbers(long[] shape) {
    SampleType stored =
        NpyFile.type((order == ByteOrder.BIG_ENDIAN ? ">" : "<") + NUMBERS.get(type))
            .orElseThrow(() -> FileFault.damaged("an array's values have the type " + type));
    ByteSource.requirePlausible(shape, stored, file.size());
    FileFault.check(
        length == Box.volume(shape) * stored.bytes(), "an array's values do not fit its shape");
    return NpyFile.columnMajor(file, start, shape, stored);
  }
}
