package org.punctum.datasets.detector.hdf5;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Objects;
import org.punctum.datasets.detector.array.FileFault;

/** Reads the little-endian fields of one structure, in order. */
final class Cursor {
  /** An address that points nowhere, or a size without limit. */
  static final long UNDEFINED = -1;

  private final ByteBuffer bytes;
  private final int addressSize;
  private final int lengthSize;

  Cursor(ByteBuffer bytes, int addressSize, int lengthSize) {
    this.bytes = bytes.slice().order(ByteOrder.LITTLE_ENDIAN);
    this.addressSize = addressSize;
    this.lengthSize = lengthSize;
  }

  int u8() {
    return Byte.toUnsignedInt(bytes.get());
  }

  int u16() {
    return Short.toUnsignedInt(bytes.getShort());
  }

  long u32() {
    return Integer.toUnsignedLong(bytes.getInt());
  }

  long unsigned(int size) {
    if (size == Long.BYTES) {
      return bytes.getLong();
    }
    FileFault.check(size >= 0 && size < Long.BYTES, "a field has an impossible width");
    long value = 0;
    for (int i = 0; i < size; i++) {
      value |= (long) u8() << (Byte.SIZE * i);
    }
    return value;
  }

  /** Reads a number in which all bits set stand for {@link #UNDEFINED}. */
  long unsignedOrUndefined(int size) {
    long value = unsigned(size);
    return value == -1L >>> (Long.SIZE - Byte.SIZE * size) ? UNDEFINED : value;
  }

  long address() {
    return unsignedOrUndefined(addressSize);
  }

  long length() {
    return unsignedOrUndefined(lengthSize);
  }

  byte[] bytes(long count) {
    byte[] copy = new byte[(int) Objects.checkIndex(count, bytes.remaining() + 1L)];
    bytes.get(copy);
    return copy;
  }

  /** Reads text that ends at a NUL or at the end of the structure. */
  String text() {
    int length = 0;
    while (length < bytes.remaining() && bytes.get(bytes.position() + length) != 0) {
      length++;
    }
    String text = new String(bytes(length), UTF_8);
    skip(Math.min(1, bytes.remaining()));
    return text;
  }

  /** Returns a cursor on the next {@code count} bytes, and moves past them. */
  Cursor take(long count) {
    Cursor part =
        new Cursor(bytes.slice(bytes.position(), Math.toIntExact(count)), addressSize, lengthSize);
    skip(count);
    return part;
  }

  /** Returns a second cursor at the same place. */
  Cursor copy() {
    return new Cursor(bytes, addressSize, lengthSize);
  }

  Cursor skip(long count) {
    bytes.position(Math.toIntExact(bytes.position() + count));
    return this;
  }

  Cursor expect(String signature) {
    FileFault.check(
        signature.equals(new String(bytes(signature.length()), ISO_8859_1)),
        "a " + signature + " block is not where it should be");
    return this;
  }

  int remaining() {
    return bytes.remaining();
  }

  static long padded(long size) {
    return (size + 7) & -8;
  }

  static int log2(long value) {
    return Long.SIZE - 1 - Long.numberOfLeadingZeros(value);
  }

  /** Returns how many bytes HDF5 gives a field whose values reach {@code limit}. */
  static int widthFor(long limit) {
    return log2(limit) / Byte.SIZE + 1;
  }
}
