package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Deque;
import java.util.concurrent.ConcurrentLinkedDeque;

/**
 * Little-endian buffers. The direct ones, which files read and write without a further copy, are
 * slow to allocate and so are lent out. One that is never returned is simply collected.
 */
final class Buffers {
  /** Small enough to stay in a core's own cache between the kernel's copy and ours. */
  static final int DIRECT_BYTES = 256 << 10;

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

  static ByteBuffer allocate(int bytes) {
    return wrap(new byte[bytes]);
  }

  static ByteBuffer wrap(byte[] bytes) {
    return ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
  }
}
