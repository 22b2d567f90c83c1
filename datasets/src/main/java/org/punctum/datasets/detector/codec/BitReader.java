package org.punctum.datasets.detector.codec;

import java.nio.ByteBuffer;

/** Reads fields that are packed without gaps, the most significant bit first. */
public final class BitReader {
  private final ByteBuffer in;
  private long bits;
  private int held;

  public BitReader(ByteBuffer in) {
    this.in = in;
  }

  /** Reads an unsigned number of 0 to 64 bits. */
  public long read(int width) {
    if (width > Integer.SIZE) {
      return (read(width - Integer.SIZE) << Integer.SIZE) | read(Integer.SIZE);
    }
    for (; held < width; held += Byte.SIZE) {
      bits = (bits << Byte.SIZE) | Byte.toUnsignedInt(in.get());
    }
    held -= width;
    return (bits >>> held) & ((1L << width) - 1);
  }

  /** Counts the zeros before the next one, and moves past that. */
  long readUnary() {
    long zeros = 0;
    while (read(1) == 0) {
      zeros++;
    }
    return zeros;
  }
}
