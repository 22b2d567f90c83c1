package org.punctum.datasets.detector.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * Turns blocks that hold one plane for each bit of an element into consecutive elements.
 *
 * <p>One word from each plane makes a matrix of bits for 64 elements, which six exchanges of
 * off-diagonal blocks transpose (Warren, Hacker's Delight, section 7-3). Each plane's words are
 * gathered over several blocks in an array of their own, so that the JIT vectorises the exchanges.
 * That is twice as fast as the native routine that snappy-java bundles.
 */
final class BitPlanes {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final int GATHERED_WORDS = 1 << 13;

  /** For each exchange, the places in a word whose number lacks that bit. */
  private static final long[] LOW_PLACES = {
    0x5555555555555555L, 0x3333333333333333L, 0x0F0F0F0F0F0F0F0FL,
    0x00FF00FF00FF00FFL, 0x0000FFFF0000FFFFL, 0x00000000FFFFFFFFL
  };

  private final int size;
  private final byte[] out;
  private final long[][] words;
  private int to;
  private int gathered;

  /** Prepares to write at most so many elements of {@code size} bytes, starting at {@code to}. */
  BitPlanes(int size, int elements, byte[] out, int to) {
    this.size = size;
    this.out = out;
    this.to = to;
    int planes = size <= Long.BYTES && Integer.bitCount(size) == 1 ? Byte.SIZE * size : 0;
    words = new long[planes][Math.min(elements / Long.SIZE, GATHERED_WORDS / Byte.SIZE / size)];
  }

  /** Takes the next block, whose number of elements is a multiple of eight. */
  void add(byte[] block, int elements) {
    int planeBytes = elements / Byte.SIZE;
    int whole = words.length == 0 ? 0 : elements / Long.SIZE;
    for (int done = 0; done < whole; ) {
      int count = Math.min(whole - done, words[0].length - gathered);
      for (int plane = 0; plane < words.length; plane++) {
        gather(block, plane * planeBytes + done * Long.BYTES, words[plane], gathered, count);
      }
      done += count;
      gathered += count;
      if (gathered == words[0].length) {
        flush();
      }
    }
    if (whole * Long.SIZE < elements) {
      flush();
      addBitByBit(block, whole * Long.SIZE, elements);
    }
  }

  /** Writes out what has been gathered. */
  void flush() {
    if (gathered == 0) {
      return;
    }
    int bits = Integer.numberOfTrailingZeros(words.length);
    for (int stage = 0; stage < LOW_PLACES.length; stage++) {
      int partner = 1 << (stage % bits);
      for (int plane = 0; plane < words.length; plane++) {
        if ((plane & partner) == 0) {
          exchange(words[plane], words[plane + partner], gathered, 1 << stage, LOW_PLACES[stage]);
        }
      }
    }
    // The exchanges leave each word at a plane whose number is its place with the bits rotated.
    int turn = LOW_PLACES.length - bits;
    for (int place = 0; place < words.length; place += 4) {
      scatter(
          words[rotate(place, turn, bits)],
          words[rotate(place + 1, turn, bits)],
          words[rotate(place + 2, turn, bits)],
          words[rotate(place + 3, turn, bits)],
          to + place * Long.BYTES);
    }
    to += gathered * Long.SIZE * size;
    gathered = 0;
  }

  private static void gather(byte[] block, int from, long[] plane, int at, int count) {
    for (int i = 0; i < count; i++) {
      plane[at + i] = (long) LONGS.get(block, from + Long.BYTES * i);
    }
  }

  private static void exchange(long[] upper, long[] lower, int count, int shift, long lowPlaces) {
    for (int i = 0; i < count; i++) {
      long difference = ((upper[i] >>> shift) ^ lower[i]) & lowPlaces;
      upper[i] ^= difference << shift;
      lower[i] ^= difference;
    }
  }

  private void scatter(long[] first, long[] second, long[] third, long[] fourth, int start) {
    int stride = Long.SIZE * size;
    for (int i = 0, at = start; i < gathered; i++, at += stride) {
      LONGS.set(out, at, first[i]);
      LONGS.set(out, at + 8, second[i]);
      LONGS.set(out, at + 16, third[i]);
      LONGS.set(out, at + 24, fourth[i]);
    }
  }

  private static int rotate(int value, int turn, int bits) {
    return ((value << turn) | (value >>> (bits - turn))) & ((1 << bits) - 1);
  }

  private void addBitByBit(byte[] block, int from, int elements) {
    int planeBytes = elements / Byte.SIZE;
    for (int element = from; element < elements; element++) {
      for (int b = 0; b < size; b++) {
        int value = 0;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
          int eight = block[(Byte.SIZE * b + bit) * planeBytes + element / Byte.SIZE];
          value |= ((eight >> (element % Byte.SIZE)) & 1) << bit;
        }
        out[to++] = (byte) value;
      }
    }
  }
}
