package org.punctum.datasets.parquet;

import java.util.Arrays;

/** Decodes DELTA_BINARY_PACKED one miniblock at a time; parquet-java expands a page to longs. */
final class DeltaIntegers {
  private static final int LARGEST_BLOCK = 1 << 20;

  private final ByteStream input;
  private final byte[] widths;
  private final int miniblockValues;
  private final int count;
  private byte[] packed = {};
  private int taken;
  private long value;
  private long leastDelta;
  private int miniblock;
  private int index;
  private int bits;

  DeltaIntegers(ByteStream input, int mostValues) {
    this.input = input;
    long blockValues = input.readVarint();
    long miniblocks = input.readVarint();
    long total = input.readVarint();
    FormatFault.check(
        miniblocks > 0
            && miniblocks <= blockValues
            && blockValues <= LARGEST_BLOCK
            && blockValues % (8 * miniblocks) == 0
            && total >= 0
            && total <= mostValues,
        "a delta header is impossible");
    widths = new byte[(int) miniblocks];
    miniblockValues = (int) (blockValues / miniblocks);
    count = (int) total;
    value = readZigzag();
    miniblock = widths.length;
    index = miniblockValues;
  }

  int remaining() {
    return count - taken;
  }

  /** Sums wrap, so the low half is right for 32-bit columns too. */
  long next() {
    FormatFault.check(taken < count, "the data ends early");
    if (taken++ > 0) {
      if (index == miniblockValues) {
        loadMiniblock();
      }
      value += leastDelta + unpack(index++ * bits);
    }
    return value;
  }

  /** Reads all the values, which leaves the input just behind them. */
  int[] toArray() {
    int[] values = new int[Math.min(count, 1 << 16)];
    for (int i = 0; i < count; i++) {
      if (i == values.length) {
        values = Arrays.copyOf(values, (int) Math.min(count, 2L * i));
      }
      values[i] = (int) next();
    }
    return values;
  }

  private void loadMiniblock() {
    if (miniblock == widths.length) {
      leastDelta = readZigzag();
      input.readFully(widths, 0, widths.length);
      miniblock = 0;
    }
    bits = widths[miniblock++];
    FormatFault.check(bits >= 0 && bits <= Long.SIZE, "a bit width is too large");
    int length = miniblockValues / 8 * bits;
    if (packed.length < length) {
      packed = new byte[length];
    }
    input.readFully(packed, 0, length);
    index = 0;
  }

  private long unpack(int firstBit) {
    long delta = 0;
    for (int done = 0; done < bits; ) {
      int bit = firstBit + done;
      delta |= (long) ((packed[bit >>> 3] & 0xff) >>> (bit & 7)) << done;
      done += 8 - (bit & 7);
    }
    return bits == Long.SIZE ? delta : delta & ((1L << bits) - 1);
  }

  private long readZigzag() {
    long zigzag = input.readVarint();
    return zigzag >>> 1 ^ -(zigzag & 1);
  }
}
