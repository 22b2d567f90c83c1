package org.punctum.datasets.detector.codec;

import java.nio.ByteBuffer;
import org.punctum.datasets.detector.array.FileFault;

/**
 * The LZW of TIFF 6.0, section 13. Every table entry is a string that the output already holds, so
 * the table keeps only positions and lengths.
 */
final class Lzw {
  private static final int CLEAR = 256;
  private static final int END = 257;
  private static final int FIRST_FREE = 258;
  private static final int MIN_WIDTH = 9;
  private static final int MAX_WIDTH = 12;

  private Lzw() {}

  static int decode(ByteBuffer in, byte[] out, int to, int room) {
    int[] starts = new int[1 << MAX_WIDTH];
    int[] lengths = new int[1 << MAX_WIDTH];
    int next = FIRST_FREE;
    int previousLength = 0;
    int bits = 0;
    int held = 0;
    int at = to;
    while (at < to + room) {
      // The code widens one entry before the table needs it to.
      int width =
          Math.min(MAX_WIDTH, Math.max(MIN_WIDTH, 32 - Integer.numberOfLeadingZeros(next + 1)));
      for (; held < width && in.hasRemaining(); held += Byte.SIZE) {
        bits = bits << Byte.SIZE | Byte.toUnsignedInt(in.get());
      }
      held -= width;
      int code = held < 0 ? END : bits >>> held & (1 << width) - 1;
      if (code == END) {
        break;
      }
      if (code == CLEAR) {
        next = FIRST_FREE;
        previousLength = 0;
        continue;
      }
      if (previousLength > 0 && next < starts.length) {
        starts[next] = at - previousLength;
        lengths[next++] = previousLength + 1;
      }
      FileFault.check(code < next, "an LZW code is out of range");
      previousLength = code < CLEAR ? 1 : Math.min(lengths[code], to + room - at);
      for (int i = 0; i < previousLength; i++) {
        out[at + i] = code < CLEAR ? (byte) code : out[starts[code] + i];
      }
      at += previousLength;
    }
    return at - to;
  }
}
