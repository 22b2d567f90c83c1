package org.punctum.datasets.detector.codec;

import java.nio.ByteBuffer;
import java.util.Objects;
import org.punctum.datasets.detector.array.FileFault;

/** Blosc's default compressor, a FastLZ: runs of literals alternate with back-references. */
final class BloscLz {
  private static final int FIRST_MATCH = 32;
  private static final int LONG_MATCH = 9;
  private static final int FAR = 8191;

  private BloscLz() {}

  static int decode(ByteBuffer in, byte[] out, int to, int room) {
    int at = to;
    for (int mask = FIRST_MATCH - 1; in.hasRemaining(); mask = 0xFF) {
      int control = in.get() & mask;
      int length = control < FIRST_MATCH ? control + 1 : matchLength(control, in);
      Objects.checkFromIndexSize(at - to, length, room);
      if (control < FIRST_MATCH) {
        in.get(out, at, length);
      } else {
        int distance = (control & 31) << 8 | Byte.toUnsignedInt(in.get());
        distance += 1 + (distance == FAR ? Short.toUnsignedInt(in.getShort()) : 0);
        FileFault.check(distance <= at - to, "a Blosc block refers to before its start");
        for (int i = at; i < at + length; i++) {
          out[i] = out[i - distance];
        }
      }
      at += length;
    }
    return at - to;
  }

  private static int matchLength(int control, ByteBuffer in) {
    int length = (control >> 5) + 2;
    for (boolean more = length == LONG_MATCH; more; ) {
      int part = Byte.toUnsignedInt(in.get());
      length += part;
      more = part == 0xFF;
    }
    return length;
  }
}
