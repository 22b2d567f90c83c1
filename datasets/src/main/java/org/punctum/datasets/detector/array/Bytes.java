package org.punctum.datasets.detector.array;

import java.nio.ByteBuffer;

/** A byte buffer whose array is reused from one chunk to the next. */
public final class Bytes {
  private byte[] array = new byte[0];
  private int length;

  public byte[] array() {
    return array;
  }

  public int length() {
    return length;
  }

  /** Sets the length, and returns the array. Growing past its capacity loses the content. */
  public byte[] resize(long size) {
    FileFault.check(size >= 0, "a block has a negative size");
    if (size > array.length) {
      array = new byte[requireRoom(size)];
    }
    length = (int) size;
    return array;
  }

  /** Exchanges contents, so that a decoder's output becomes the next one's input. */
  public void swap(Bytes other) {
    byte[] otherArray = other.array;
    int otherLength = other.length;
    other.array = array;
    other.length = length;
    array = otherArray;
    length = otherLength;
  }

  /** Stores the low {@code size} bytes of a number. */
  public void put(int at, long number, int size, boolean bigEndian) {
    for (int b = 0; b < size; b++) {
      array[at + (bigEndian ? size - 1 - b : b)] = (byte) (number >>> (Byte.SIZE * b));
    }
  }

  /** Returns a big-endian view of the content. */
  public ByteBuffer buffer() {
    return ByteBuffer.wrap(array, 0, length);
  }

  /** Refuses a size that must be held at once and would take over a quarter of the heap. */
  public static int requireRoom(long size) {
    long limit = Math.min(Integer.MAX_VALUE - 8, Runtime.getRuntime().maxMemory() / 4);
    if (size > limit) {
      throw FileFault.that(
          "needs %s MiB decoded at once, and the limit is %s MiB."
                  .formatted(size >> 20, limit >> 20)
              + " If the file is sound, save it in smaller chunks or raise PUNCTUM_MEMORY.");
    }
    return (int) size;
  }
}
