package org.punctum.job.shuffle;

import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.punctum.core.signal.Samples;

/** Writes and reads one plane of a {@link ShuffleBlock} as little-endian bytes. */
final class RawValues {
  /** One for each thread, because a task may have a stream open to every partition. */
  private static final ThreadLocal<byte[]> BYTES =
      ThreadLocal.withInitial(() -> new byte[ShuffleBlock.CAPACITY * Double.BYTES]);

  private RawValues() {}

  static void write(Samples plane, OutputStream out) throws IOException {
    if (plane instanceof Samples.Floats floats) {
      buffer().asFloatBuffer().put(floats.array());
    } else {
      buffer().asDoubleBuffer().put(((Samples.Doubles) plane).array());
    }
    out.write(BYTES.get(), 0, bytes(plane));
  }

  static void read(DataInputStream in, Samples plane) throws IOException {
    in.readFully(BYTES.get(), 0, bytes(plane));
    if (plane instanceof Samples.Floats floats) {
      buffer().asFloatBuffer().get(floats.array());
    } else {
      buffer().asDoubleBuffer().get(((Samples.Doubles) plane).array());
    }
  }

  private static ByteBuffer buffer() {
    return ByteBuffer.wrap(BYTES.get()).order(ByteOrder.LITTLE_ENDIAN);
  }

  private static int bytes(Samples plane) {
    return plane.length() * plane.precision().bytes();
  }
}
