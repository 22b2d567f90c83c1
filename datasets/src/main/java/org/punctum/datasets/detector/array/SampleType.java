package org.punctum.datasets.detector.array;

import java.io.Serializable;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/** How one element of an array is stored. A complex one is its real part, then its imaginary. */
public record SampleType(Kind kind, int bytes, boolean bigEndian) implements Serializable {
  private static final VarHandle SHORTS = view(short[].class);
  private static final VarHandle INTS = view(int[].class);
  private static final VarHandle LONGS = view(long[].class);
  private static final VarHandle FLOATS = view(float[].class);
  private static final VarHandle DOUBLES = view(double[].class);

  /** The kinds of number, by NumPy's letters. */
  public enum Kind {
    BOOLEAN('b'),
    UNSIGNED('u'),
    SIGNED('i'),
    FLOAT('f'),
    COMPLEX('c');

    private final char letter;

    Kind(char letter) {
      this.letter = letter;
    }

    public char letter() {
      return letter;
    }
  }

  public SampleType {
    boolean readable =
        switch (kind) {
          case BOOLEAN -> bytes == 1;
          case UNSIGNED, SIGNED -> bytes == 1 || bytes == 2 || bytes == 4 || bytes == 8;
          case FLOAT -> bytes == 2 || bytes == 4 || bytes == 8;
          case COMPLEX -> bytes == 8 || bytes == 16;
        };
    if (!readable) {
      throw FileFault.unsupported(
          "numbers of the type " + kind.letter + bytes, "Save them as float32 or float64.");
    }
  }

  /** Returns NumPy's name for the type, such as {@code <u2}. */
  public String dtype() {
    return (bytes == 1 ? "|" : bigEndian ? ">" : "<") + kind.letter + bytes;
  }

  public boolean isInteger() {
    return kind == Kind.UNSIGNED || kind == Kind.SIGNED;
  }

  /** Returns the largest value of an integer type. */
  public double largest() {
    return Math.scalb(1.0, Byte.SIZE * bytes - (kind == Kind.SIGNED ? 1 : 0)) - 1;
  }

  /** Returns the precision in which such values are processed: double only if they are doubles. */
  public Precision precision() {
    return !isInteger() && partBytes() == Double.BYTES ? Precision.DOUBLE : Precision.FLOAT;
  }

  /** Puts stored elements into little-endian order, in place. */
  public void toLittleEndian(byte[] data, int length) {
    int size = bigEndian ? partBytes() : 1;
    for (int at = 0; size > 1 && at <= length - size; at += size) {
      switch (size) {
        case 2 -> SHORTS.set(data, at, Short.reverseBytes((short) SHORTS.get(data, at)));
        case 4 -> INTS.set(data, at, Integer.reverseBytes((int) INTS.get(data, at)));
        default -> LONGS.set(data, at, Long.reverseBytes((long) LONGS.get(data, at)));
      }
    }
  }

  /** Returns the real part of one element in the stored byte order. */
  public double valueOf(byte[] element) {
    byte[] data = element.clone();
    double[] value = new double[1];
    toLittleEndian(data, data.length);
    decode(data, 0, 1, new Window(value, 0, new int[] {1}, Window.Content.STORED), 0);
    return value[0];
  }

  /** Decodes {@code count} little-endian elements along the last axis of the window. */
  void decode(byte[] data, int from, int count, Window into, int to) {
    boolean imaginary = into.content() == Window.Content.IMAGINARY;
    if (imaginary && kind != Kind.COMPLEX) {
      into.fillRow(to, count, 0);
      return;
    }
    int step = count == 1 ? 1 : into.strides()[into.strides().length - 1];
    if (step == 1
        && bytes <= 2
        && into.filter().wantsTable()
        && into.values() instanceof Samples.Floats floats) {
      lookUp(data, from, count, into.filter().table(this), floats.array(), to);
      return;
    }
    double[] direct =
        step == 1 && into.values() instanceof Samples.Doubles doubles ? doubles.array() : null;
    double[] out = direct != null ? direct : into.filter().scratch(count);
    int at = direct != null ? to : 0;
    if (kind == Kind.FLOAT || kind == Kind.COMPLEX) {
      decodeFloats(data, imaginary ? from + partBytes() : from, count, out, at);
    } else {
      decodeIntegers(data, from, count, out, at);
    }
    if (direct == null || into.filter().stopsAny()) {
      into.filter().copy(out, at, count, into.values(), to, step);
    }
  }

  /** Returns the value of every bit pattern of a type of one or two bytes. */
  double[] allValues() {
    int count = 1 << (Byte.SIZE * bytes);
    byte[] patterns = new byte[count * bytes];
    for (int i = 0; i < patterns.length; i++) {
      patterns[i] = (byte) ((i / bytes) >> (Byte.SIZE * (i % bytes)));
    }
    double[] values = new double[count];
    decode(patterns, 0, count, new Window(values, 0, new int[] {1}, Window.Content.STORED), 0);
    return values;
  }

  private void lookUp(byte[] data, int from, int count, float[] table, float[] out, int to) {
    if (bytes == 1) {
      for (int i = 0; i < count; i++) {
        out[to + i] = table[Byte.toUnsignedInt(data[from + i])];
      }
      return;
    }
    // One load fetches four counts, and masking by the table's length spares the bounds checks.
    int mask = table.length - 1;
    int fours = count / 4;
    for (int i = 0; i < fours; i++) {
      long four = (long) LONGS.get(data, from + 8 * i);
      out[to + 4 * i] = table[(int) four & mask];
      out[to + 4 * i + 1] = table[(int) (four >>> 16) & mask];
      out[to + 4 * i + 2] = table[(int) (four >>> 32) & mask];
      out[to + 4 * i + 3] = table[(int) (four >>> 48) & mask];
    }
    for (int i = 4 * fours; i < count; i++) {
      out[to + i] = table[(short) SHORTS.get(data, from + 2 * i) & mask];
    }
  }

  private void decodeIntegers(byte[] data, int from, int count, double[] out, int to) {
    long mask = kind == Kind.SIGNED ? -1 : -1L >>> (Long.SIZE - Byte.SIZE * bytes);
    int narrow = (int) mask;
    switch (bytes) {
      case 1 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = data[from + i] & narrow;
        }
      }
      case 2 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = (short) SHORTS.get(data, from + 2 * i) & narrow;
        }
      }
      case 4 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = (double) ((int) INTS.get(data, from + 4 * i) & mask);
        }
      }
      default -> decodeLongs(data, from, count, out, to);
    }
  }

  private void decodeLongs(byte[] data, int from, int count, double[] out, int to) {
    for (int i = 0; i < count; i++) {
      long value = (long) LONGS.get(data, from + 8 * i);
      // Halving with a sticky low bit rounds a value past 2^63 only once.
      boolean high = value < 0 && kind == Kind.UNSIGNED;
      out[to + i] = high ? 2.0 * (double) ((value >>> 1) | (value & 1)) : (double) value;
    }
  }

  private void decodeFloats(byte[] data, int from, int count, double[] out, int to) {
    switch (partBytes()) {
      case 2 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = half((short) SHORTS.get(data, from + 2 * i));
        }
      }
      case 4 -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = (float) FLOATS.get(data, from + bytes * i);
        }
      }
      default -> {
        for (int i = 0; i < count; i++) {
          out[to + i] = (double) DOUBLES.get(data, from + bytes * i);
        }
      }
    }
  }

  private int partBytes() {
    return kind == Kind.COMPLEX ? bytes / 2 : bytes;
  }

  private static double half(short bits) {
    int exponent = bits >> 10 & 0x1F;
    int fraction = bits & 0x3FF;
    double magnitude =
        switch (exponent) {
          case 0 -> Math.scalb((double) fraction, -24);
          case 0x1F -> fraction == 0 ? Double.POSITIVE_INFINITY : Double.NaN;
          default -> Math.scalb(1024.0 + fraction, exponent - 25);
        };
    return bits < 0 ? -magnitude : magnitude;
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }
}
