package org.punctum.datasets.detector.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;

/** The container of Blosc 1: blocks, each shuffled, split by byte and compressed. */
public final class Blosc {
  private static final int HEADER = 16;
  private static final int BYTE_SHUFFLED = 1;
  private static final int COPIED = 2;
  private static final int BIT_SHUFFLED = 4;
  private static final int UNSPLIT = 16;
  private static final int MAX_SPLITS = 16;
  private static final int MIN_SPLIT_BYTES = 128;
  private static final List<Codec> CODECS =
      List.of(Codec.BLOSCLZ, Codec.LZ4, Codec.SNAPPY, Codec.ZLIB, Codec.ZSTD);

  private Blosc() {}

  public static void decode(Bytes input, Bytes output, long room) throws IOException {
    ByteBuffer in = input.buffer().order(ByteOrder.LITTLE_ENDIAN);
    if (in.get(0) > 2) {
      throw FileFault.unsupported("the Blosc 2 format", "Repack it with gzip or Blosc 1.");
    }
    int flags = Byte.toUnsignedInt(in.get(2));
    int typeSize = Byte.toUnsignedInt(in.get(3));
    int total = in.getInt(4);
    FileFault.check(total <= room, "a Blosc chunk has the wrong size");
    byte[] out = output.resize(total);
    if ((flags & COPIED) != 0) {
      in.get(HEADER, out, 0, total);
      return;
    }
    int blockSize = in.getInt(8);
    FileFault.check(blockSize > 0 && blockSize <= room, "a Blosc block has the wrong size");
    boolean split =
        (flags & UNSPLIT) == 0 && typeSize <= MAX_SPLITS && blockSize / typeSize >= MIN_SPLIT_BYTES;
    byte[] block = new byte[blockSize];
    for (int index = 0; (long) index * blockSize < total; index++) {
      int size = Math.min(blockSize, total - index * blockSize);
      int parts = split && size == blockSize ? typeSize : 1;
      FileFault.check(size % parts == 0, "a Blosc block has the wrong size");
      in.position(in.getInt(HEADER + Integer.BYTES * index));
      for (int part = 0; part < parts; part++) {
        int length = in.getInt();
        Codec codec = length == size / parts ? Codec.NONE : CODECS.get(flags >> 5);
        codec.decodeExactly(in, length, block, part * (size / parts), size / parts);
      }
      unshuffle(flags, typeSize, block, size, out, index * blockSize);
    }
  }

  private static void unshuffle(
      int flags, int typeSize, byte[] block, int size, byte[] out, int to) {
    int elements = size / typeSize;
    if ((flags & BYTE_SHUFFLED) != 0) {
      BytePlanes.undo(block, size, typeSize, out, to);
    } else if ((flags & BIT_SHUFFLED) != 0 && elements % Byte.SIZE == 0) {
      int whole = elements * typeSize;
      BitPlanes planes = new BitPlanes(typeSize, elements, out, to);
      planes.add(block, elements);
      planes.flush();
      System.arraycopy(block, whole, out, to + whole, size - whole);
    } else {
      System.arraycopy(block, 0, out, to, size);
    }
  }
}
