package org.punctum.datasets.detector.codec;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.punctum.datasets.detector.array.Bytes;
import org.punctum.datasets.detector.array.FileFault;

/** A chunk of Blosc 1 or 2: blocks, each filtered, split by byte and compressed. */
public final class Blosc {
  private static final int NEWEST_VERSION = 5;
  private static final int HEADER = 16;
  private static final int COPIED = 2;
  private static final int UNSPLIT = 16;
  private static final int MAX_SPLITS = 16;
  private static final int MIN_SPLIT_BYTES = 128;
  private static final List<Codec> CODECS =
      List.of(Codec.BLOSCLZ, Codec.LZ4, Codec.SNAPPY, Codec.ZLIB, Codec.ZSTD);

  /** The byte of a long header that marks a chunk of one value, and rarer things. */
  private static final int KIND = 31;

  private static final int ORDINARY = 0;
  private static final int ZEROS = 0x10;
  private static final int REPEATED = 0x30;

  private final ByteBuffer in;
  private final int flags;
  private final int typeSize;
  private final boolean longHeader;
  private final int headerSize;

  private Blosc(ByteBuffer chunk) {
    in = chunk.slice().order(ByteOrder.LITTLE_ENDIAN);
    flags = Byte.toUnsignedInt(in.get(2));
    typeSize = Byte.toUnsignedInt(in.get(3));
    longHeader = BloscFilters.areListed(flags);
    headerSize = longHeader ? 2 * HEADER : HEADER;
  }

  /** Replaces the content of {@code output} with the chunk at the buffer's position. */
  public static void decode(ByteBuffer chunk, Bytes output, long room) throws IOException {
    new Blosc(chunk).decode(output, room);
  }

  static FileFault unsupported(String feature) {
    return FileFault.unsupported(
        "Blosc with " + feature, "Where Blosc is installed, convert it with h5repack -f GZIP=1.");
  }

  private void decode(Bytes output, long room) throws IOException {
    if (in.get(0) > NEWEST_VERSION) {
      throw unsupported("the format version " + in.get(0));
    }
    int total = in.getInt(4);
    FileFault.check(total <= room && typeSize > 0, "a Blosc chunk has the wrong size");
    byte[] out = output.resize(total);
    switch (longHeader ? in.get(KIND) : ORDINARY) {
      case ORDINARY -> decodeBlocks(out, total, room);
      case ZEROS -> Arrays.fill(out, 0, total, (byte) 0);
      case REPEATED -> {
        for (int at = 0; at < total; at += typeSize) {
          in.get(headerSize, out, at, typeSize);
        }
      }
      default -> throw unsupported("a dictionary or a placeholder for a chunk");
    }
  }

  private void decodeBlocks(byte[] out, int total, long room) throws IOException {
    if ((flags & COPIED) != 0) {
      in.get(headerSize, out, 0, total);
      return;
    }
    if (flags >> 5 >= CODECS.size()) {
      throw unsupported("a plug-in compressor");
    }
    int blockSize = in.getInt(8);
    FileFault.check(blockSize > 0 && blockSize <= room, "a Blosc block has the wrong size");
    // The first releases had no flag for it, and left small blocks whole.
    boolean splittable =
        longHeader || (typeSize <= MAX_SPLITS && blockSize / typeSize >= MIN_SPLIT_BYTES);
    BloscFilters filters = new BloscFilters(in);
    byte[] block = new byte[blockSize];
    for (int index = 0; (long) index * blockSize < total; index++) {
      int size = Math.min(blockSize, total - index * blockSize);
      int parts = (flags & UNSPLIT) == 0 && splittable && size == blockSize ? typeSize : 1;
      FileFault.check(size % parts == 0, "a Blosc block has the wrong size");
      in.position(in.getInt(headerSize + Integer.BYTES * index));
      for (int part = 0; part < parts; part++) {
        decodePart(block, part * (size / parts), size / parts);
      }
      filters.undo(block, size, out, index * blockSize);
    }
  }

  /** In Blosc 2, a length that is not positive is minus a byte that fills the part. */
  private void decodePart(byte[] block, int to, int size) throws IOException {
    int length = in.getInt();
    if (longHeader && length <= 0) {
      FileFault.check(length == 0 || in.get() == 1, "a Blosc block has an unknown kind of run");
      Arrays.fill(block, to, to + size, (byte) Objects.checkIndex(-length, 256));
    } else {
      Codec codec = length == size ? Codec.NONE : CODECS.get(flags >> 5);
      codec.decodeExactly(in, length, block, to, size);
    }
  }
}
