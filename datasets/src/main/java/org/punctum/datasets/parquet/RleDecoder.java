package org.punctum.datasets.parquet;

import java.util.Arrays;

/**
 * Decodes Parquet's hybrid of run lengths and bit packing, which holds levels and dictionary
 * indices. It hands out whole runs, so a list without nulls costs the same whatever its length.
 */
final class RleDecoder {
  private static final int GROUP = 8;
  private static final int GROUPS_AT_ONCE = 64;

  private final ByteStream input;
  private final int bits;
  private byte[] packed = {};
  private int[] unpacked = {};
  private int next;
  private int available;
  private long packedGroups;
  private int repeated;
  private long repeats;

  RleDecoder(ByteStream input, int bits) {
    FormatFault.check(bits <= Integer.SIZE, "a bit width is too large");
    this.input = input;
    this.bits = bits;
  }

  /** Returns zeros without end: the levels of a column that stores none. */
  static RleDecoder zeros() {
    RleDecoder zeros = new RleDecoder(ByteStream.of(new byte[0]), 0);
    zeros.repeats = Long.MAX_VALUE;
    return zeros;
  }

  /** Returns the next value without consuming it. */
  int peek() {
    while (repeats == 0 && next == available) {
      load();
    }
    return repeats > 0 ? repeated : unpacked[next];
  }

  /** Returns how many values from here on, 1 to {@code max}, are known to equal the next. */
  int run(int max) {
    int value = peek();
    if (repeats > 0) {
      return (int) Math.min(repeats, max);
    }
    int limit = next + Math.min(max, available - next);
    int end = next + 1;
    while (end < limit && unpacked[end] == value) {
      end++;
    }
    return end - next;
  }

  /** Consumes values of the run just measured. */
  void consume(int count) {
    if (repeats > 0) {
      repeats -= count;
    } else {
      next += count;
    }
  }

  /** Reads 1 to {@code max} values, and returns how many. */
  int readSome(int[] into, int max) {
    int value = peek();
    int count = (int) Math.min(max, repeats > 0 ? repeats : available - next);
    if (repeats > 0) {
      Arrays.fill(into, 0, count, value);
    } else {
      System.arraycopy(unpacked, next, into, 0, count);
    }
    consume(count);
    return count;
  }

  /** Passes values, without unpacking whole groups of them. */
  void skip(long count) {
    for (long left = count; left > 0; ) {
      long step;
      if (repeats > 0 || next < available) {
        step = Math.min(Math.min(left, Integer.MAX_VALUE), Math.max(repeats, available - next));
        consume((int) step);
      } else {
        long groups = Math.min(packedGroups, left / GROUP);
        step = groups * GROUP;
        input.skip(groups * bits);
        packedGroups -= groups;
        if (groups == 0) {
          load();
        }
      }
      left -= step;
    }
  }

  long bufferedBytes() {
    return input.bufferedBytes();
  }

  private void load() {
    if (packedGroups > 0) {
      unpack();
      return;
    }
    long header = input.readVarint();
    FormatFault.check(header >>> Integer.SIZE == 0, "a run is too long");
    if ((header & 1) == 0) {
      repeats = header >>> 1;
      repeated = (int) input.readUnsigned((bits + 7) / 8);
    } else {
      packedGroups = header >>> 1;
    }
  }

  private void unpack() {
    int groups = (int) Math.min(packedGroups, GROUPS_AT_ONCE);
    if (unpacked.length < groups * GROUP) {
      unpacked = new int[groups * GROUP];
      packed = new byte[groups * bits + Long.BYTES];
    }
    // Some writers leave out the padding of the last run, so take only what is there.
    int length = 0;
    while (length < groups * bits && (length == 0 || input.hasMore())) {
      length += input.readSome(packed, length, groups * bits - length);
    }
    packedGroups -= groups;
    next = 0;
    available = bits == 0 ? groups * GROUP : length * 8 / bits;
    unpack(packed, bits, unpacked, groups);
  }

  private static void unpack(byte[] in, int bits, int[] out, int groups) {
    long mask = (1L << bits) - 1;
    // Up to 14 bits, four values fit a word wherever in a byte they start.
    int perWord = bits <= 14 ? 4 : 1;
    for (int i = 0; i < groups * GROUP; i += perWord) {
      int bit = i * bits;
      long word = (long) Buffers.LONG.get(in, bit >>> 3) >>> (bit & 7);
      out[i] = (int) (word & mask);
      if (perWord == 4) {
        out[i + 1] = (int) (word >>> bits & mask);
        out[i + 2] = (int) (word >>> (2 * bits) & mask);
        out[i + 3] = (int) (word >>> (3 * bits) & mask);
      }
    }
  }
}
