package org.punctum.core.signal;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Real numbers in single or double precision. The array is shared, not copied, and NaN is a lost
 * value. Only the hot loops use the array of {@link Floats} or {@link Doubles} directly.
 */
public sealed interface Samples extends Serializable {
  static Samples of(float[] array) {
    return new Floats(array);
  }

  static Samples of(double[] array) {
    return new Doubles(array);
  }

  Precision precision();

  int length();

  double get(int index);

  void set(int index, double value);

  /** Copies {@code count} values into {@code target}, converting if its precision differs. */
  default void copyTo(int from, Samples target, int to, int count) {
    if (this instanceof Floats source && target instanceof Floats floats) {
      System.arraycopy(source.array(), from, floats.array(), to, count);
    } else if (this instanceof Doubles source && target instanceof Doubles doubles) {
      System.arraycopy(source.array(), from, doubles.array(), to, count);
    } else {
      for (int i = 0; i < count; i++) {
        target.set(to + i, get(from + i));
      }
    }
  }

  default void fill(double value) {
    for (int i = 0; i < length(); i++) {
      set(i, value);
    }
  }

  /** Returns a copy of {@code count} values. */
  default Samples slice(int from, int count) {
    Samples copy = precision().allocate(count);
    copyTo(from, copy, 0, count);
    return copy;
  }

  /** Samples in single precision. */
  record Floats(float[] array) implements Samples {
    @Override
    public Precision precision() {
      return Precision.FLOAT;
    }

    @Override
    public int length() {
      return array.length;
    }

    @Override
    public double get(int index) {
      return array[index];
    }

    @Override
    public void set(int index, double value) {
      array[index] = (float) value;
    }

    private Object writeReplace() {
      return Packed.of(this);
    }
  }

  /** Samples in double precision. */
  record Doubles(double[] array) implements Samples {
    @Override
    public Precision precision() {
      return Precision.DOUBLE;
    }

    @Override
    public int length() {
      return array.length;
    }

    @Override
    public double get(int index) {
      return array[index];
    }

    @Override
    public void set(int index, double value) {
      array[index] = value;
    }

    private Object writeReplace() {
      return Packed.of(this);
    }
  }

  /**
   * The serialized form of {@link Samples}. Java serializes bytes in bulk but floats one at a time,
   * which took two fifths of the tiled plan's time.
   */
  record Packed(Precision precision, byte[] bytes) implements Serializable {
    static Packed of(Samples samples) {
      byte[] bytes = new byte[Math.multiplyExact(samples.length(), samples.precision().bytes())];
      Packed packed = new Packed(samples.precision(), bytes);
      if (samples instanceof Samples.Floats floats) {
        packed.buffer().asFloatBuffer().put(floats.array());
      } else {
        packed.buffer().asDoubleBuffer().put(((Samples.Doubles) samples).array());
      }
      return packed;
    }

    private Object readResolve() {
      Samples samples = precision.allocate(bytes.length / precision.bytes());
      if (samples instanceof Samples.Floats floats) {
        buffer().asFloatBuffer().get(floats.array());
      } else {
        buffer().asDoubleBuffer().get(((Samples.Doubles) samples).array());
      }
      return samples;
    }

    private ByteBuffer buffer() {
      return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    }
  }
}
