package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;

/** The values of a dictionary page, as PLAIN bytes. */
final class Dictionary {
  private final ByteBuffer plain;
  private final int size;
  private final int width;
  private final int[] starts;

  Dictionary(byte[] page, int size, Leaf leaf) {
    this.plain = Buffers.wrap(page);
    this.size = size;
    this.width = leaf.width();
    int leastBytes = leaf.hasFixedWidth() ? width : Integer.BYTES;
    FormatFault.check(size >= 0 && size <= page.length / leastBytes, "a dictionary is too short");
    starts = new int[leaf.hasFixedWidth() ? 0 : size + 1];
    for (int i = 1; i < starts.length; i++) {
      int length = plain.getInt(starts[i - 1]);
      FormatFault.check(
          length >= 0 && length <= page.length - starts[i - 1] - Integer.BYTES,
          "a dictionary is too short");
      starts[i] = starts[i - 1] + Integer.BYTES + length;
    }
  }

  long bytes() {
    return plain.capacity();
  }

  /** Returns the values that a page of indices stands for. */
  ByteStream expand(ByteStream page, int mostValues) {
    Hybrid indices = new Hybrid(page, page.readByte());
    return starts.length == 0 ? new FixedWidth(indices, mostValues) : new Texts(indices);
  }

  private int checked(int index) {
    FormatFault.check(index >= 0 && index < size, "an index lies outside its dictionary");
    return index;
  }

  private final class FixedWidth extends ByteStream {
    private final Hybrid indices;
    private final int[] batch;
    private int next;
    private int available;

    FixedWidth(Hybrid indices, int mostValues) {
      super(Buffers.allocate(Math.min(mostValues, Math.max(1, 8192 / width)) * width).limit(0));
      this.indices = indices;
      this.batch = new int[window.capacity() / width];
    }

    @Override
    boolean fill() {
      if (next == available) {
        next = 0;
        available = indices.readSome(batch, batch.length);
      }
      // Whatever follows an index out of range may be the padding of the page's last group.
      int count = 1;
      checked(batch[next]);
      while (next + count < available && Integer.compareUnsigned(batch[next + count], size) < 0) {
        count++;
      }
      gather(window.clear(), count);
      window.limit(count * width);
      next += count;
      return true;
    }

    private void gather(ByteBuffer out, int count) {
      if (width == Integer.BYTES) {
        for (int i = 0; i < count; i++) {
          out.putInt(i * Integer.BYTES, plain.getInt(batch[next + i] * Integer.BYTES));
        }
      } else if (width == Long.BYTES) {
        for (int i = 0; i < count; i++) {
          out.putLong(i * Long.BYTES, plain.getLong(batch[next + i] * Long.BYTES));
        }
      } else {
        for (int i = 0; i < count; i++) {
          out.put(i * width, plain, batch[next + i] * width, width);
        }
      }
    }

    @Override
    void skip(long bytes) {
      long atHand = Math.min(bytes, window.remaining() + (long) (available - next) * width);
      super.skip(atHand);
      indices.skip((bytes - atHand) / width);
    }
  }

  private final class Texts extends ByteStream {
    private final Hybrid indices;

    Texts(Hybrid indices) {
      super(plain.duplicate().order(plain.order()).limit(0));
      this.indices = indices;
    }

    @Override
    boolean fill() {
      int index = checked(indices.peek());
      indices.consume(1);
      window.limit(starts[index + 1]).position(starts[index]);
      return true;
    }
  }
}
