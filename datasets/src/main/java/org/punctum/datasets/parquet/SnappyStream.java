package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;

/**
 * Decompresses a Snappy page piece by piece (google/snappy, format_description.txt). The libraries
 * need both sides whole in memory, and Spark and DuckDB write pages of 100 MB and more.
 */
final class SnappyStream extends ByteStream {
  /** The usual compressors refer no further back. For any other, the whole page is kept. */
  private static final int HISTORY = 64 << 10;

  private static final int PIECE = 256 << 10;

  /** Room for the longest copy, rounded up to whole words. */
  private static final int SLACK = 80;

  private static final int LONGEST_TAG = 5;
  private static final int SHORT_LITERAL = 16;

  private final ChunkInput input;
  private final long firstTag;
  private final int size;
  private byte[] output;
  private int filled;
  private int dropped;
  private long literalLeft;

  SnappyStream(ChunkInput input, int size) {
    super(Buffers.allocate(0));
    FormatFault.check(input.readVarint() == size, "a page has the wrong size");
    this.input = input;
    this.firstTag = input.position();
    this.size = size;
    this.output = new byte[Math.min(size, HISTORY + PIECE) + SLACK];
    window = Buffers.wrap(output).limit(0);
  }

  @Override
  boolean fill() {
    if (dropped + filled == size) {
      return false;
    }
    if (filled >= output.length - SLACK) {
      slide();
    }
    int target = (int) Math.min(size, (long) dropped + Math.min(filled + PIECE, room()));
    while (dropped + filled < target) {
      decodeShortElements(target - dropped);
      if (dropped + filled < target) {
        decodeElement(target - dropped);
      }
    }
    FormatFault.check(dropped + filled <= size, "a page has the wrong size");
    window.limit(filled);
    return true;
  }

  private int room() {
    return output.length - SLACK;
  }

  private void slide() {
    int drop = Math.min(filled - HISTORY, window.position());
    FormatFault.check(drop > SLACK, "a value is too long");
    System.arraycopy(output, drop, output, 0, filled - drop);
    window.position(window.position() - drop);
    dropped += drop;
    filled -= drop;
  }

  /** The hot loop on data that compresses. It stops at anything unusual. */
  private void decodeShortElements(int target) {
    ByteBuffer in = input.window;
    byte[] out = output;
    int from = in.position();
    int last = literalLeft > 0 ? -1 : in.limit() - LONGEST_TAG - SHORT_LITERAL;
    int to = filled;
    while (from <= last && to < target) {
      int word = in.getInt(from);
      int kind = word & 3;
      int length = (word >> 2 & 63) + 1;
      if (kind == 0 && length <= SHORT_LITERAL) {
        Buffers.LONG.set(out, to, in.getLong(from + 1));
        Buffers.LONG.set(out, to + 8, in.getLong(from + 9));
        from += length + 1;
      } else if (kind == 1 || kind == 2) {
        int distance = kind == 1 ? (word & 0xe0) << 3 | (word >> 8 & 0xff) : word >> 8 & 0xffff;
        length = kind == 1 ? (word >> 2 & 7) + 4 : length;
        copy(out, to, distance, length);
        from += kind + 1;
      } else {
        break;
      }
      to += length;
    }
    in.position(from);
    filled = to;
  }

  private void decodeElement(int target) {
    if (literalLeft > 0) {
      int count = input.readSome(output, filled, (int) Math.min(literalLeft, target - filled));
      filled += count;
      literalLeft -= count;
      return;
    }
    int tag = input.readByte();
    int length = (tag >> 2) + 1;
    switch (tag & 3) {
      case 0 -> literalLeft = length <= 60 ? length : input.readUnsigned(length - 60) + 1;
      case 1 -> repeat((tag & 0xe0) << 3 | input.readByte(), (tag >> 2 & 7) + 4);
      case 2 -> repeat(input.readUnsigned(2), length);
      default -> repeat(input.readUnsigned(4), length);
    }
  }

  private void repeat(long distance, int length) {
    FormatFault.check(distance <= (long) dropped + filled, "a page cannot be decompressed");
    if (distance > filled) {
      restartKeepingAll();
    } else {
      copy(output, filled, (int) distance, length);
      filled += length;
    }
  }

  private void restartKeepingAll() {
    int consumed = dropped + window.position();
    output = new byte[Math.addExact(size, SLACK)];
    window = Buffers.wrap(output).position(consumed);
    input.moveTo(firstTag);
    dropped = 0;
    filled = 0;
  }

  private static void copy(byte[] out, int to, int distance, int length) {
    FormatFault.check(distance > 0 && distance <= to, "a page cannot be decompressed");
    if (distance >= Long.BYTES) {
      for (int i = 0; i < length; i += Long.BYTES) {
        Buffers.LONG.set(out, to + i, (long) Buffers.LONG.get(out, to + i - distance));
      }
    } else {
      for (int i = 0; i < length; i++) {
        out[to + i] = out[to + i - distance];
      }
    }
  }
}
