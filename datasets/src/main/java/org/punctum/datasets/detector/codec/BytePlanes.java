package org.punctum.datasets.detector.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Undoes the transposition that puts like bytes of many elements side by side. */
public final class BytePlanes {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private BytePlanes() {}

  /** Turns one plane for each byte of an element into elements. Bytes left over are copied. */
  public static void undo(byte[] planes, int length, int elementSize, byte[] out, int to) {
    int elements = length / elementSize;
    int done = elementSize == 2 || elementSize == 4 ? elements & -Integer.BYTES : 0;
    if (elementSize == 2) {
      for (int i = 0; i < done; i += Integer.BYTES) {
        LONGS.set(out, to + 2 * i, zip(planes, i, elements + i));
      }
    } else {
      for (int i = 0; i < done; i += Integer.BYTES) {
        long low = zip(planes, i, elements + i);
        long high = zip(planes, 2 * elements + i, 3 * elements + i);
        LONGS.set(out, to + 4 * i, spreadShorts(low) | (spreadShorts(high) << 16));
        LONGS.set(
            out, to + 4 * i + 8, spreadShorts(low >>> 32) | (spreadShorts(high >>> 32) << 16));
      }
    }
    for (int plane = 0; plane < elementSize; plane++) {
      for (int i = done; i < elements; i++) {
        out[to + plane + i * elementSize] = planes[plane * elements + i];
      }
    }
    int whole = elements * elementSize;
    System.arraycopy(planes, whole, out, to + whole, length - whole);
  }

  /** Returns four bytes from each of two places, taking turns. */
  private static long zip(byte[] planes, int first, int second) {
    return spreadBytes((int) INTS.get(planes, first))
        | (spreadBytes((int) INTS.get(planes, second)) << 8);
  }

  private static long spreadBytes(int four) {
    long pairs = spreadShorts(four);
    return (pairs | (pairs << 8)) & 0x00FF00FF00FF00FFL;
  }

  private static long spreadShorts(long two) {
    return (two & 0xFFFF) | ((two & 0xFFFF0000L) << 16);
  }
}
