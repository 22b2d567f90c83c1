package org.punctum.datasets.detector.hdf5;

import java.util.Arrays;
import java.util.Optional;
import org.punctum.datasets.detector.array.FileFault;

/** The version 1 B-tree that indexes chunks in files of the earliest format. */
record ChunkTree(AddressSpace file, long root, long[] chunkShape) implements ChunkIndex {
  /** Before a key's coordinates come the chunk's size and its filter mask. */
  private static final int KEY_PREFIX = 8;

  @Override
  public Optional<Chunk> find(long[] cell) {
    long[] origin = new long[cell.length];
    Arrays.setAll(origin, axis -> cell[axis] * chunkShape[axis]);
    long keySize = KEY_PREFIX + Long.BYTES * (cell.length + 1L);
    long entrySize = keySize + file.addressSize;
    long address = root;
    for (int above = Integer.MAX_VALUE; ; ) {
      Cursor head = file.at(address, 8).expect("TREE").skip(1);
      int level = head.u8();
      int count = head.u16();
      FileFault.check(level < above, "a chunk index forms a loop");
      Cursor entries = file.at(address + 8 + 2L * file.addressSize, count * entrySize);
      int low = 0;
      for (int high = count; low < high; ) {
        int middle = (low + high) >>> 1;
        boolean reached =
            compare(entries.copy().skip(middle * entrySize + KEY_PREFIX), origin) <= 0;
        low = reached ? middle + 1 : low;
        high = reached ? high : middle;
      }
      if (low == 0) {
        return Optional.empty();
      }
      Cursor key = entries.skip((low - 1) * entrySize).take(keySize);
      address = entries.address();
      if (level == 0) {
        Chunk chunk = new Chunk(address, key.u32(), key.u32());
        return compare(key, origin) == 0 ? Optional.of(chunk) : Optional.empty();
      }
      above = level;
    }
  }

  /** Compares the coordinates at a cursor with the wanted ones, slowest axis first. */
  static int compare(Cursor stored, long[] wanted) {
    for (long coordinate : wanted) {
      int sign = Long.compareUnsigned(stored.unsigned(Long.BYTES), coordinate);
      if (sign != 0) {
        return sign;
      }
    }
    return 0;
  }
}
