package org.punctum.datasets.parquet;

import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;

/**
 * A stream of bytes that consumers decode in place, from a little-endian buffer. Reading,
 * decompressing and decoding are each such a stream, stacked on one another.
 */
abstract class ByteStream {
  /** The unread bytes at hand lie between its position and its limit. */
  ByteBuffer window;

  ByteStream(ByteBuffer window) {
    this.window = window;
  }

  static ByteStream of(byte[] bytes) {
    return new ByteStream(Buffers.wrap(bytes)) {
      @Override
      boolean fill() {
        return false;
      }
    };
  }

  /** Adds to the window, keeping its unread bytes. Returns false at the end. */
  abstract boolean fill();

  /** Frees what the collector would not. */
  void close() {}

  /** Returns the memory that this stream holds. */
  long bufferedBytes() {
    return window.capacity();
  }

  final boolean hasMore() {
    return window.hasRemaining() || fill();
  }

  /** Returns the window with at least a few bytes in it: the width of one value or less. */
  final ByteBuffer require(int bytes) {
    while (window.remaining() < bytes) {
      FormatFault.check(fill(), "the data ends early");
    }
    return window;
  }

  final int readByte() {
    return require(1).get() & 0xff;
  }

  final int readInt() {
    return require(Integer.BYTES).getInt();
  }

  /** Reads an unsigned little-endian number of up to eight bytes. */
  final long readUnsigned(int bytes) {
    long value = 0;
    for (int i = 0; i < bytes; i++) {
      value |= (long) readByte() << (8 * i);
    }
    return value;
  }

  final long readVarint() {
    long value = 0;
    for (int shift = 0; shift < Long.SIZE; shift += 7) {
      int next = readByte();
      value |= (long) (next & 0x7f) << shift;
      if (next < 0x80) {
        return value;
      }
    }
    throw new FormatFault("a number is too long");
  }

  /** Reads at least one byte and at most {@code max}, and returns how many. */
  final int readSome(byte[] into, int at, int max) {
    int count = Math.min(max, require(1).remaining());
    window.get(into, at, count);
    return count;
  }

  final void readFully(byte[] into, int at, int count) {
    for (int done = 0; done < count; ) {
      done += readSome(into, at + done, count - done);
    }
  }

  /** The array grows as bytes arrive, so that a corrupt length allocates nothing absurd. */
  final byte[] readBytes(int count) {
    FormatFault.check(count >= 0, "a length is negative");
    byte[] bytes = new byte[Math.min(count, 1 << 20)];
    readFully(bytes, 0, bytes.length);
    while (bytes.length < count) {
      int done = bytes.length;
      bytes = Arrays.copyOf(bytes, (int) Math.min(count, 4L * done));
      readFully(bytes, done, bytes.length - done);
    }
    return bytes;
  }

  void skip(long bytes) {
    for (long left = bytes; left > 0; ) {
      int count = (int) Math.min(left, require(1).remaining());
      window.position(window.position() + count);
      left -= count;
    }
  }

  final InputStream asInputStream() {
    return new InputStream() {
      @Override
      public int available() {
        return hasMore() ? window.remaining() : 0;
      }

      @Override
      public int read() {
        return available() == 0 ? -1 : readByte();
      }

      @Override
      public int read(byte[] into, int at, int max) {
        if (max == 0) {
          return 0;
        }
        return available() == 0 ? -1 : readSome(into, at, max);
      }
    };
  }
}
