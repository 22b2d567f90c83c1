package org.punctum.datasets.parquet;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Makes little-endian buffers. Files read and write direct buffers without a further copy, but
 * those are slow to allocate, so they are pooled. One that is never given back is simply
 * garbage-collected.
 */
final class Buffers {
  /** Small enough to stay in a core's own cache between the kernel's copy and ours. */
  static final int DIRECT_BYTES = 256 << 10;

  /** Views of a byte array, for hot loops, in which a buffer's own methods are slower. */
  static final VarHandle INT = view(int[].class);

  static final VarHandle LONG = view(long[].class);

  private static final Deque<ByteBuffer> IDLE = new ConcurrentLinkedDeque<>();

  private Buffers() {}

  static ByteBuffer borrow() {
    ByteBuffer idle = IDLE.pollFirst();
    return idle != null
        ? idle.clear()
        : ByteBuffer.allocateDirect(DIRECT_BYTES).order(ByteOrder.LITTLE_ENDIAN);
  }

  static void giveBack(ByteBuffer buffer) {
    if (buffer.isDirect()) {
      IDLE.addFirst(buffer);
    }
  }

  private static VarHandle view(Class<?> arrayType) {
    return MethodHandles.byteArrayViewVarHandle(arrayType, ByteOrder.LITTLE_ENDIAN);
  }

  static ByteBuffer allocate(int bytes) {
    return wrap(new byte[bytes]);
  }

  static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
