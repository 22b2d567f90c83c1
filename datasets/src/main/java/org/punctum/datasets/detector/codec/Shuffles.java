package org.punctum.datasets.detector.codec;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** Undoes the transpositions that put like bytes, or like bits, of many elements side by side. */
public final class Shuffles {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.LITTLE_ENDIAN);

  private Shuffles() {}

  /** Turns one plane for each byte of an element into elements. Bytes left over are copied. */
  public static void undoBytes(byte[] planes, int length, int elementSize, byte[] out, int to) {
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

  /**
   * Turns one plane for each bit of an element into elements, whose number is a multiple of eight.
   * Sixty-four go at once: an 8×8 transposition of bits between the planes of each byte, then one
   * of bytes.
   */
  static void undoBits(byte[] planes, int elements, int size, byte[] scratch, byte[] out, int to) {
    int plane = elements / 8;
    int wide = plane & -Long.BYTES;
    for (int b = 0; b < size; b++) {
      for (int at = 0; at < wide; at += Long.BYTES) {
        transpose(planes, 8 * b * plane + at, plane, scratch, b * plane + at, size * plane, 1);
      }
    }
    for (int b = 0; b < size; b++) {
      for (int at = 0; at < wide; at += Long.BYTES) {
        transpose(scratch, 8 * b * plane + at, plane, out, to + 8 * (at * size + b), 8 * size, 8);
      }
    }
    for (int element = 8 * wide; element < elements; element++) {
      for (int b = 0; b < size; b++) {
        int value = 0;
        for (int bit = 0; bit < 8; bit++) {
          value |= ((planes[(8 * b + bit) * plane + element / 8] >> (element % 8)) & 1) << bit;
        }
        out[to + element * size + b] = (byte) value;
      }
    }
  }

  /**
   * Transposes 8×8 matrices of bits (unit 1) or bytes (unit 8) whose rows lie in eight words, by
   * exchanging ever larger off-diagonal blocks (Warren, Hacker's Delight, section 7-3).
   */
  private static void transpose(
      byte[] in, int from, int inStride, byte[] out, int to, int outStride, int unit) {
    long ones = unit == 1 ? 0x5555555555555555L : 0x00FF00FF00FF00FFL;
    long twos = unit == 1 ? 0x3333333333333333L : 0x0000FFFF0000FFFFL;
    long fours = unit == 1 ? 0x0F0F0F0F0F0F0F0FL : 0x00000000FFFFFFFFL;
    long r0 = (long) LONGS.get(in, from);
    long r1 = (long) LONGS.get(in, from + inStride);
    long r2 = (long) LONGS.get(in, from + 2 * inStride);
    long r3 = (long) LONGS.get(in, from + 3 * inStride);
    long r4 = (long) LONGS.get(in, from + 4 * inStride);
    long r5 = (long) LONGS.get(in, from + 5 * inStride);
    long r6 = (long) LONGS.get(in, from + 6 * inStride);
    long r7 = (long) LONGS.get(in, from + 7 * inStride);
    long a0 = upper(r0, r1, unit, ones);
    long a1 = lower(r0, r1, unit, ones);
    long a2 = upper(r2, r3, unit, ones);
    long a3 = lower(r2, r3, unit, ones);
    long a4 = upper(r4, r5, unit, ones);
    long a5 = lower(r4, r5, unit, ones);
    long a6 = upper(r6, r7, unit, ones);
    long a7 = lower(r6, r7, unit, ones);
    long b0 = upper(a0, a2, 2 * unit, twos);
    long b1 = upper(a1, a3, 2 * unit, twos);
    long b2 = lower(a0, a2, 2 * unit, twos);
    long b3 = lower(a1, a3, 2 * unit, twos);
    long b4 = upper(a4, a6, 2 * unit, twos);
    long b5 = upper(a5, a7, 2 * unit, twos);
    long b6 = lower(a4, a6, 2 * unit, twos);
    long b7 = lower(a5, a7, 2 * unit, twos);
    LONGS.set(out, to, upper(b0, b4, 4 * unit, fours));
    LONGS.set(out, to + outStride, upper(b1, b5, 4 * unit, fours));
    LONGS.set(out, to + 2 * outStride, upper(b2, b6, 4 * unit, fours));
    LONGS.set(out, to + 3 * outStride, upper(b3, b7, 4 * unit, fours));
    LONGS.set(out, to + 4 * outStride, lower(b0, b4, 4 * unit, fours));
    LONGS.set(out, to + 5 * outStride, lower(b1, b5, 4 * unit, fours));
    LONGS.set(out, to + 6 * outStride, lower(b2, b6, 4 * unit, fours));
    LONGS.set(out, to + 7 * outStride, lower(b3, b7, 4 * unit, fours));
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

  private static long upper(long top, long bottom, int shift, long mask) {
    return (top & mask) | ((bottom & mask) << shift);
  }

  private static long lower(long top, long bottom, int shift, long mask) {
    return ((top >>> shift) & mask) | (bottom & ~mask);
  }
}
