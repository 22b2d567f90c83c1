package org.punctum.datasets.parquet;

import java.nio.ByteBuffer;
import java.util.function.IntSupplier;
import org.apache.parquet.format.Encoding;
import org.apache.parquet.format.Type;
import org.jspecify.annotations.Nullable;

/**
 * Turns the values of a page, however encoded, into a stream of PLAIN values, so that one consumer
 * serves every encoding. A boolean becomes one byte. Each window holds whole values.
 */
final class Encodings {
  private static final int BATCH = 2048;

  private Encodings() {}

  /**
   * Decodes a page's values.
   *
   * @param bytes how much of the page is left
   * @param mostValues the page's entries, which count its nulls too
   */
  static ByteStream toPlain(
      Encoding encoding,
      PrimitiveField leaf,
      ByteStream page,
      int bytes,
      int mostValues,
      @Nullable Dictionary dictionary) {
    Type type = leaf.physical();
    if (encoding == Encoding.PLAIN) {
      return type == Type.BOOLEAN ? packedBooleans(page) : page;
    } else if (encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY) {
      if (dictionary == null) {
        throw new FormatFault("its dictionary is missing");
      }
      return dictionary.expand(page, mostValues);
    } else if (encoding == Encoding.RLE && type == Type.BOOLEAN) {
      return runLengthBooleans(page);
    } else if (encoding == Encoding.BYTE_STREAM_SPLIT && leaf.hasFixedWidth()) {
      return new Interleaved(page.readBytes(bytes), leaf.width());
    } else if (encoding == Encoding.DELTA_BINARY_PACKED
        && (type == Type.INT32 || type == Type.INT64)) {
      return new Summed(new DeltaIntegers(page, mostValues), leaf.width());
    } else if ((encoding == Encoding.DELTA_LENGTH_BYTE_ARRAY && type == Type.BYTE_ARRAY)
        || (encoding == Encoding.DELTA_BYTE_ARRAY && leaf.holdsBytes())) {
      return new DeltaBytes(page, encoding == Encoding.DELTA_BYTE_ARRAY, leaf, mostValues);
    }
    throw new FormatFault("the encoding " + encoding + " does not apply to " + type);
  }

  private static ByteStream packedBooleans(ByteStream page) {
    return booleans(
        new IntSupplier() {
          /** The unread bits, below a marker bit. */
          private int bits = 1;

          @Override
          public int getAsInt() {
            int unread = bits == 1 ? page.readByte() | 0x100 : bits;
            bits = unread >> 1;
            return unread & 1;
          }
        });
  }

  private static ByteStream runLengthBooleans(ByteStream page) {
    page.skip(Integer.BYTES);
    RleDecoder runs = new RleDecoder(page, 1);
    return booleans(
        () -> {
          int value = runs.peek();
          runs.consume(1);
          return value;
        });
  }

  private static ByteStream booleans(IntSupplier values) {
    return new ByteStream(Buffers.allocate(1).limit(0)) {
      @Override
      boolean fill() {
        window.clear().put(0, (byte) values.getAsInt());
        return true;
      }
    };
  }

  /** BYTE_STREAM_SPLIT, which spreads each value over the page and so cannot stream. */
  private static final class Interleaved extends ByteStream {
    private final byte[] planes;
    private final int width;
    private final int count;
    private int next;

    Interleaved(byte[] planes, int width) {
      super(Buffers.allocate((int) Math.min(planes.length, (long) BATCH * width)).limit(0));
      FormatFault.check(planes.length % width == 0, "a page has the wrong size");
      this.planes = planes;
      this.width = width;
      this.count = planes.length / width;
    }

    @Override
    boolean fill() {
      int batch = Math.min(BATCH, count - next);
      ByteBuffer out = window.clear();
      for (int plane = 0; plane < width; plane++) {
        int from = plane * count + next;
        for (int i = 0; i < batch; i++) {
          out.put(i * width + plane, planes[from + i]);
        }
      }
      next += batch;
      out.limit(batch * width);
      return batch > 0;
    }

    @Override
    long bufferedBytes() {
      return planes.length;
    }
  }

  private static final class Summed extends ByteStream {
    private final DeltaIntegers deltas;
    private final int width;

    Summed(DeltaIntegers deltas, int width) {
      super(Buffers.allocate(Math.min(BATCH, deltas.remaining()) * width).limit(0));
      this.deltas = deltas;
      this.width = width;
    }

    @Override
    boolean fill() {
      ByteBuffer out = window.clear();
      for (int i = Math.min(BATCH, deltas.remaining()); i > 0; i--) {
        if (width == Integer.BYTES) {
          out.putInt((int) deltas.next());
        } else {
          out.putLong(deltas.next());
        }
      }
      return out.flip().hasRemaining();
    }
  }

  /** Byte arrays with their lengths first, each perhaps sharing a prefix with the one before. */
  private static final class DeltaBytes extends ByteStream {
    private final ByteStream page;
    private final PrimitiveField leaf;
    private final int[] prefixes;
    private final int[] suffixes;
    private int next;

    DeltaBytes(ByteStream page, boolean prefixed, PrimitiveField leaf, int mostValues) {
      super(Buffers.allocate(Integer.BYTES).limit(0));
      this.page = page;
      this.leaf = leaf;
      int[] first = new DeltaIntegers(page, mostValues).toArray();
      this.prefixes = prefixed ? first : new int[first.length];
      this.suffixes = prefixed ? new DeltaIntegers(page, mostValues).toArray() : first;
    }

    @Override
    boolean fill() {
      if (next == suffixes.length) {
        return false;
      }
      int prefix = prefixes[next];
      byte[] suffix = page.readBytes(suffixes[next++]);
      int length = prefix + suffix.length;
      FormatFault.check(
          prefix >= 0
              && prefix <= window.capacity() - Integer.BYTES
              && (!leaf.hasFixedWidth() || length == leaf.width()),
          "a value has the wrong length");
      ByteBuffer value = Buffers.allocate(Integer.BYTES + length).putInt(length);
      value.put(window.clear().slice(Integer.BYTES, prefix)).put(suffix);
      window = value.position(leaf.hasFixedWidth() ? Integer.BYTES : 0);
      return true;
    }
  }
}
