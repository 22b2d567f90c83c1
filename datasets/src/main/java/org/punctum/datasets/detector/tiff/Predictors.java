package org.punctum.datasets.detector.tiff;

import java.util.Arrays;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.detector.array.SampleType;

/** Undoes what TIFF does to rows of samples before compressing them. */
final class Predictors {
  private Predictors() {}

  /** Undoes a predictor in place, leaving samples in the file's byte order. */
  static void undo(long predictor, Bytes data, int perRow, PageFormat format) {
    int size = format.type().bytes();
    int rowBytes = perRow * size;
    for (int row = 0; predictor != 1 && row <= data.length() - rowBytes; row += rowBytes) {
      if (predictor == 2) {
        addUp(data.array(), row, rowBytes, size, format);
      } else if (predictor == 3) {
        addUp(data.array(), row, rowBytes, 1, format);
        interleave(data.array(), row, perRow, size, format.bigEndian());
      } else {
        throw FileFault.unsupported("the TIFF predictor " + predictor, "Save it without one.");
      }
    }
  }

  /** Widens packed samples to whole bytes. Rows start on a byte, and high bits come first. */
  static void unpack(Bytes packed, Bytes into, int perRow, PageFormat format) {
    int bits = format.bits();
    int size = format.type().bytes();
    int rowBytes = (int) Box.ceilDiv((long) perRow * bits, Byte.SIZE);
    int rows = packed.length() / rowBytes;
    byte[] out = into.resize((long) rows * perRow * size);
    boolean signed = format.type().kind() == SampleType.Kind.SIGNED;
    int to = 0;
    for (int row = 0; row < rows; row++) {
      int from = row * rowBytes;
      long word = 0;
      int held = 0;
      for (int i = 0; i < perRow; i++, to += size) {
        for (; held < bits; held += Byte.SIZE) {
          word = word << Byte.SIZE | Byte.toUnsignedInt(packed.array()[from++]);
        }
        long top = word << (Long.SIZE - held);
        held -= bits;
        // Samples of three whole bytes follow the file's byte order.
        top = bits == 24 && !format.bigEndian() ? Long.reverseBytes(top) << 40 : top;
        long value = signed ? top >> (Long.SIZE - bits) : top >>> (Long.SIZE - bits);
        for (int b = 0; b < size; b++) {
          out[to + (format.bigEndian() ? size - 1 - b : b)] = (byte) (value >> (8 * b));
        }
      }
    }
  }

  static void reverseBits(Bytes data) {
    byte[] bytes = data.array();
    for (int i = 0; i < data.length(); i++) {
      bytes[i] = (byte) (Integer.reverse(bytes[i]) >>> 24);
    }
  }

  /** Adds to each integer of {@code size} bytes the one a pixel to its left. */
  private static void addUp(byte[] data, int row, int rowBytes, int size, PageFormat format) {
    int pixel = size * format.interleaved();
    for (int at = row + pixel; at < row + rowBytes; at += size) {
      int carry = 0;
      for (int b = 0; b < size; b++) {
        int index = at + (format.bigEndian() ? size - 1 - b : b);
        carry += Byte.toUnsignedInt(data[index]) + Byte.toUnsignedInt(data[index - pixel]);
        data[index] = (byte) carry;
        carry >>= Byte.SIZE;
      }
    }
  }

  /** The floating-point predictor stores a row as planes of bytes, the highest first. */
  private static void interleave(byte[] data, int row, int count, int size, boolean bigEndian) {
    byte[] planes = Arrays.copyOfRange(data, row, row + count * size);
    for (int b = 0; b < size; b++) {
      int place = row + (bigEndian ? b : size - 1 - b);
      for (int i = 0; i < count; i++) {
        data[place + i * size] = planes[b * count + i];
      }
    }
  }
}
