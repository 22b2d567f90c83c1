package org.punctum.datasets.detector.codec;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/** What the blocks of one Blosc chunk went through before they were compressed. */
final class BloscFilters {
  private static final int BYTE_SHUFFLE_FLAG = 1;
  private static final int BIT_SHUFFLE_FLAG = 4;
  private static final int LIST_AT = 16;
  private static final int OPTIONS_AT = 24;
  private static final int SLOTS = 6;

  private static final int BYTE_SHUFFLE = 1;
  private static final int BIT_SHUFFLE = 2;
  private static final int DELTA = 3;
  private static final int TRUNCATION = 4;

  private final List<Integer> lastFirst = new ArrayList<>();
  private final boolean firstFormat;
  private final int typeSize;

  BloscFilters(ByteBuffer header) {
    firstFormat = header.get(0) <= 2;
    int flags = header.get(2);
    typeSize = Byte.toUnsignedInt(header.get(3));
    if (areListed(flags)) {
      for (int slot = SLOTS - 1; slot >= 0; slot--) {
        int filter = Byte.toUnsignedInt(header.get(LIST_AT + slot));
        int option = Byte.toUnsignedInt(header.get(OPTIONS_AT + slot));
        if (filter > TRUNCATION || (filter == BYTE_SHUFFLE && option != 0)) {
          throw Blosc.unsupported("a plug-in filter or a custom shuffle");
        }
        if (filter == BYTE_SHUFFLE || filter == BIT_SHUFFLE || filter == DELTA) {
          lastFirst.add(filter);
        }
      }
    } else if ((flags & (BYTE_SHUFFLE_FLAG | BIT_SHUFFLE_FLAG)) != 0) {
      lastFirst.add((flags & BYTE_SHUFFLE_FLAG) != 0 ? BYTE_SHUFFLE : BIT_SHUFFLE);
    }
  }

  /** Blosc 2 sets both shuffles' flags to announce a longer header, which lists the filters. */
  static boolean areListed(int flags) {
    return (flags & BYTE_SHUFFLE_FLAG) != 0 && (flags & BIT_SHUFFLE_FLAG) != 0;
  }

  /** Writes a block's plain bytes to its place in the chunk. Blocks must come in order. */
  void undo(byte[] block, int size, byte[] out, int to) {
    if (lastFirst.isEmpty()) {
      System.arraycopy(block, 0, out, to, size);
    }
    for (int i = 0; i < lastFirst.size(); i++) {
      if (i > 0) {
        System.arraycopy(out, to, block, 0, size);
      }
      switch (lastFirst.get(i)) {
        case BYTE_SHUFFLE -> BytePlanes.undo(block, size, typeSize, out, to);
        case BIT_SHUFFLE -> undoBitShuffle(block, size, out, to);
        default -> undoDelta(block, size, out, to);
      }
    }
  }

  /** Elements go in eights. Blosc 1 leaves the whole block alone unless they divide evenly. */
  private void undoBitShuffle(byte[] block, int size, byte[] out, int to) {
    int elements = size / typeSize;
    elements = firstFormat && elements % Byte.SIZE != 0 ? 0 : elements & -Byte.SIZE;
    BitPlanes planes = new BitPlanes(typeSize, elements, out, to);
    planes.add(block, elements);
    planes.flush();
    int done = elements * typeSize;
    System.arraycopy(block, done, out, to + done, size - done);
  }

  /** The first block is XORed with itself, one element back, and every other with the first. */
  private void undoDelta(byte[] block, int size, byte[] out, int to) {
    int width = typeSize % Long.BYTES == 0 ? Long.BYTES : 4 % typeSize == 0 ? typeSize : 1;
    int back = to == 0 ? width : 0;
    int whole = size / width * width;
    for (int i = 0; i < size; i++) {
      out[to + i] = (byte) (i < back || i >= whole ? block[i] : block[i] ^ out[i - back]);
    }
  }
}
