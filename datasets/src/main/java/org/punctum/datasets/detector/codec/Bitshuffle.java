package org.punctum.datasets.detector.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;

/**
 * The HDF5 filter of Masui et al. (2015): blocks of elements, transposed bit by bit and perhaps
 * compressed. The last block is cut to a multiple of eight elements, and the rest are copied.
 */
public final class Bitshuffle {
  private static final int DEFAULT_BLOCK_BYTES = 8192;
  private static final int MIN_DEFAULT_BLOCK = 128;

  private Bitshuffle() {}

  /**
   * Decodes one chunk.
   *
   * @param block elements in a block, or 0 for the default; a compressed chunk states its own
   */
  public static void decode(
      Bytes input, Bytes output, long room, int elementSize, int block, Codec codec)
      throws IOException {
    ByteBuffer in = input.buffer();
    long total = codec == Codec.NONE ? input.length() : in.getLong();
    int stated = codec == Codec.NONE ? block : in.getInt() / elementSize;
    int standard = Math.max(MIN_DEFAULT_BLOCK, (DEFAULT_BLOCK_BYTES / elementSize) & -Byte.SIZE);
    FileFault.check(
        total <= room && elementSize > 0 && stated >= 0 && stated % Byte.SIZE == 0,
        "a bitshuffle chunk has the wrong size");
    byte[] out = output.resize(total);
    int shuffled = (output.length() / elementSize) & -Byte.SIZE;
    int perBlock = Math.min(shuffled, stated == 0 ? standard : stated);
    byte[] decoded = new byte[perBlock * elementSize];
    BitPlanes planes = new BitPlanes(elementSize, shuffled, out, 0);
    for (int done = 0; done < shuffled; done += perBlock) {
      int elements = Math.min(perBlock, shuffled - done);
      int size = elements * elementSize;
      codec.decodeExactly(in, codec == Codec.NONE ? size : in.getInt(), decoded, 0, size);
      planes.add(decoded, elements);
    }
    planes.flush();
    in.get(out, shuffled * elementSize, output.length() - shuffled * elementSize);
  }
}
