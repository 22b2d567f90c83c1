package org.punctum.datasets.detector.codec;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Optional;
import org.punctum.datasets.detector.array.Box;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;

/**
 * What HDF5's Blosc 2 filter stores: a header, one {@link Blosc} chunk, and an index of that chunk.
 * The header is MessagePack, but every field has a fixed width, so it is read by position.
 */
public final class BloscFrame {
  private static final String MAGIC = "b2frame\0";
  private static final int HEADER_SIZE_AT = 0x0B;
  private static final int PLAIN_SIZE_AT = 0x1E;
  private static final int STORED_SIZE_AT = 0x27;
  private static final int TYPE_SIZE_AT = 0x30;
  private static final int LAYER_COUNT_AT = 0x5C;

  /** What the index holds in place of the position of a chunk that is all zeros. */
  private static final long ZEROS = 0x81L << 56;

  /** An array stored block by block, with the blocks at its edges padded to full size. */
  private record Tiling(long[] shape, long[] block, long[] grid) {
    static Tiling read(ByteBuffer layer) {
      int rank = layer.get(2);
      FileFault.check(rank > 0, "a Blosc array has no axes");
      long[] shape = new long[rank];
      long[] block = new long[rank];
      long[] grid = new long[rank];
      for (int axis = 0; axis < rank; axis++) {
        shape[axis] = layer.getLong(5 + 9 * axis);
        long chunk = layer.getInt(6 + 9 * rank + 5 * axis);
        block[axis] = layer.getInt(7 + 14 * rank + 5 * axis);
        FileFault.check(
            chunk == shape[axis] && chunk > 0 && block[axis] > 0,
            "a Blosc array does not fit its chunk");
        grid[axis] = Box.ceilDiv(chunk, block[axis]);
      }
      return new Tiling(shape, block, grid);
    }

    void assemble(byte[] blocks, int typeSize, byte[] out) {
      int last = shape.length - 1;
      long blockVolume = Box.volume(block);
      long rows = Box.volume(shape) / shape[last];
      for (long row = 0; row < rows; row++) {
        long[] index = Box.unravel(row * shape[last], shape, shape.length);
        long number = 0;
        long within = 0;
        for (int axis = 0; axis <= last; axis++) {
          number = number * grid[axis] + index[axis] / block[axis];
          within = within * block[axis] + index[axis] % block[axis];
        }
        for (long column = 0; column < shape[last]; column += block[last], number++) {
          System.arraycopy(
              blocks,
              (int) (number * blockVolume + within) * typeSize,
              out,
              (int) (row * shape[last] + column) * typeSize,
              (int) Math.min(block[last], shape[last] - column) * typeSize);
        }
      }
    }
  }

  private BloscFrame() {}

  /**
   * Replaces the content of {@code out} with at most {@code room} bytes, and overwrites {@code in}.
   */
  public static void decode(Bytes in, Bytes out, long room) throws IOException {
    ByteBuffer frame = in.buffer();
    FileFault.check(
        text(frame.position(2), MAGIC.length()).equals(MAGIC), "a Blosc frame has no header");
    Optional<Tiling> tiling = layer(frame, "b2nd").map(Tiling::read);
    if (tiling.isEmpty()) {
      decodeChunk(frame, out, room);
      return;
    }
    Tiling tiles = tiling.get();
    int typeSize = frame.getInt(TYPE_SIZE_AT);
    long size = Math.multiplyExact(Box.volume(tiles.shape), typeSize);
    long padded =
        Math.multiplyExact(
            Math.multiplyExact(Box.volume(tiles.grid), Box.volume(tiles.block)), typeSize);
    FileFault.check(
        size > 0 && size <= room && padded == frame.getLong(PLAIN_SIZE_AT),
        "a Blosc array has the wrong size");
    decodeChunk(frame, out, padded);
    tiles.assemble(out.array(), typeSize, in.resize(size));
    out.swap(in);
  }

  private static void decodeChunk(ByteBuffer frame, Bytes out, long room) throws IOException {
    int start = frame.getInt(HEADER_SIZE_AT);
    long size = frame.getLong(PLAIN_SIZE_AT);
    FileFault.check(size <= room, "a Blosc frame has the wrong size");
    Blosc.decode(
        frame.position(Math.toIntExact(start + frame.getLong(STORED_SIZE_AT))), out, Long.BYTES);
    long position = out.buffer().order(ByteOrder.LITTLE_ENDIAN).getLong();
    if (position == ZEROS) {
      Arrays.fill(out.resize(size), 0, out.length(), (byte) 0);
    } else {
      Blosc.decode(frame.position(Math.toIntExact(start + position)), out, size);
      FileFault.check(out.length() == size, "a Blosc frame has the wrong size");
    }
  }

  /** Returns the content of a named part of the header. */
  private static Optional<ByteBuffer> layer(ByteBuffer frame, String name) {
    for (int left = frame.position(LAYER_COUNT_AT).getShort(); left > 0; left--) {
      String found = text(frame, frame.get() & 0x1F);
      int position = frame.position(frame.position() + 1).getInt();
      if (found.equals(name)) {
        return Optional.of(frame.slice(position + 5, frame.getInt(position + 1)));
      }
    }
    return Optional.empty();
  }

  private static String text(ByteBuffer in, int length) {
    byte[] bytes = new byte[length];
    in.get(bytes);
    return new String(bytes, ISO_8859_1);
  }
}
