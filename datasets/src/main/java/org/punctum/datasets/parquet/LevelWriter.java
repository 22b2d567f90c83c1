package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;

/** Encodes the repetition or definition levels of a page as run lengths. */
final class LevelWriter {
  private static final int LONGEST_SEGMENT = 6;

  private ByteBuffer encoded = Buffers.allocate(64).position(Integer.BYTES);
  private int level;
  private long run;

  void add(int newLevel, int count) {
    if (count > 0 && newLevel != level) {
      endRun();
      level = newLevel;
    }
    run += count;
  }

  int bytes() {
    return encoded.position();
  }

  /** Returns the levels behind their length, as a version 1 page holds them, and starts afresh. */
  ByteBuffer take() {
    endRun();
    ByteBuffer levels = Buffers.allocate(encoded.position());
    levels.put(encoded.flip()).putInt(0, levels.capacity() - Integer.BYTES);
    encoded.clear().position(Integer.BYTES);
    return levels.flip();
  }

  private void endRun() {
    if (run == 0) {
      return;
    }
    if (encoded.remaining() < LONGEST_SEGMENT) {
      encoded = Buffers.allocate(2 * encoded.capacity()).put(encoded.flip());
    }
    long header = run << 1;
    for (; header >= 0x80; header >>>= 7) {
      encoded.put((byte) (header | 0x80));
    }
    encoded.put((byte) header).put((byte) level);
    run = 0;
  }
}
