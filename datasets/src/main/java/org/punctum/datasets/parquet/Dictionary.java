package org.punctum.datasets.parquet;

/** The values of a dictionary page, as PLAIN bytes. */
final class Dictionary {
  private final byte[] plain;
  private final int size;
  private final int width;
  private final int[] starts;

  Dictionary(byte[] page, int size, PrimitiveField leaf) {
    this.plain = page;
    this.size = size;
    this.width = leaf.width();
    int leastBytes = leaf.hasFixedWidth() ? width : Integer.BYTES;
    FormatFault.check(size >= 0 && size <= page.length / leastBytes, "a dictionary is too short");
    starts = new int[leaf.hasFixedWidth() ? 0 : size + 1];
    for (int i = 1; i < starts.length; i++) {
      int length = (int) Buffers.INT.get(page, starts[i - 1]);
      FormatFault.check(
          length >= 0 && length <= page.length - starts[i - 1] - Integer.BYTES,
          "a dictionary is too short");
      starts[i] = starts[i - 1] + Integer.BYTES + length;
    }
  }

  long bytes() {
    return plain.length;
  }

  /** Returns the values that a page of indices stands for. */
  ByteStream expand(ByteStream page, int mostValues) {
    RleDecoder indices = new RleDecoder(page, page.readByte());
    return starts.length == 0 ? new FixedWidth(indices, mostValues) : new Texts(indices);
  }

  private int checked(int index) {
    FormatFault.check(index >= 0 && index < size, "an index lies outside its dictionary");
    return index;
  }

  /** Stops at an index out of range, which may be only the padding of the page's last group. */
  private int gather(int[] indices, int from, int count, byte[] out) {
    for (int i = 0; i < count; i++) {
      int index = indices[from + i];
      if (index < 0 || index >= size) {
        return i;
      } else if (width == Integer.BYTES) {
        Buffers.INT.set(out, 4 * i, (int) Buffers.INT.get(plain, 4 * index));
      } else if (width == Long.BYTES) {
        Buffers.LONG.set(out, 8 * i, (long) Buffers.LONG.get(plain, 8 * index));
      } else {
        System.arraycopy(plain, index * width, out, i * width, width);
      }
    }
    return count;
  }

  private final class FixedWidth extends ByteStream {
    private final RleDecoder indices;
    private final int[] batch;
    private final byte[] values;
    private int next;
    private int available;

    FixedWidth(RleDecoder indices, int mostValues) {
      super(Buffers.allocate(0));
      this.indices = indices;
      this.batch = new int[Math.min(mostValues, Math.max(1, 8192 / width))];
      this.values = new byte[batch.length * width];
      this.window = Buffers.wrap(values).limit(0);
    }

    @Override
    boolean fill() {
      if (next == available) {
        next = 0;
        available = indices.readSome(batch, batch.length);
      }
      checked(batch[next]);
      int count = gather(batch, next, available - next, values);
      window.clear().limit(count * width);
      next += count;
      return true;
    }

    @Override
    void skip(long bytes) {
      long atHand = Math.min(bytes, window.remaining() + (long) (available - next) * width);
      super.skip(atHand);
      indices.skip((bytes - atHand) / width);
    }
  }

  private final class Texts extends ByteStream {
    private final RleDecoder indices;

    Texts(RleDecoder indices) {
      super(Buffers.wrap(plain).limit(0));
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
