package org.punctum.core.signal;

import java.io.Serializable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The serialized form of {@link Samples}. Java serializes bytes in bulk but floats one at a time,
 * which took two fifths of the tiled plan's time.
 */
record PackedSamples(Precision precision, byte[] bytes) implements Serializable {
  static PackedSamples of(Samples samples) {
    byte[] bytes = new byte[Math.multiplyExact(samples.length(), samples.precision().bytes())];
    PackedSamples packed = new PackedSamples(samples.precision(), bytes);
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
