package org.punctum.datasets.detector.hdf5;

import java.util.Optional;

/** The heap in which a large group keeps its links, and an object its many attributes. */
final class FractalHeap {
  private static final int MANAGED = 0;
  private static final int TINY = 2;

  private final AddressSpace file;
  private final int width;
  private final long firstBlockSize;
  private final long maxDirectSize;
  private final int offsetWidth;
  private final int lengthWidth;
  private final long root;
  private final boolean rootIsDirect;

  FractalHeap(AddressSpace file, long address) {
    this.file = file;
    Cursor header =
        file.checked(address, 22 + 12L * file.lengthSize + 3L * file.addressSize).expect("FRHP");
    long maxManagedSize = header.skip(6).u32();
    width = header.skip(10L * file.lengthSize + 2L * file.addressSize).u16();
    firstBlockSize = header.length();
    maxDirectSize = header.length();
    offsetWidth = (header.u16() + 7) / Byte.SIZE;
    lengthWidth = Math.min((Cursor.log2(maxDirectSize) + 7) / 8, Cursor.widthFor(maxManagedSize));
    root = header.skip(2).address();
    rootIsDirect = header.u16() == 0;
  }

  /** Returns the object of a heap ID, unless it is huge, as no link and no attribute of ours is. */
  Optional<Cursor> find(Cursor id) {
    int head = id.u8();
    return switch (head >> 4) {
      case MANAGED ->
          Optional.of(file.at(addressOf(id.unsigned(offsetWidth)), id.unsigned(lengthWidth)));
      case TINY -> Optional.of(id.take((head & 0xF) + 1L));
      default -> Optional.empty();
    };
  }

  /** Descends the doubling table: two rows of the first size, then each row twice the last. */
  private long addressOf(long heapOffset) {
    long block = root;
    long offset = heapOffset;
    for (boolean direct = rootIsDirect; !direct; ) {
      int row = Cursor.log2(offset / (width * firstBlockSize)) + 1;
      long size = firstBlockSize << Math.max(0, row - 1);
      long inRow = row == 0 ? offset : offset - width * size;
      long entry = (long) row * width + inRow / size;
      long entryAt = 5L + file.addressSize + offsetWidth + entry * file.addressSize;
      block = file.at(block, entryAt + file.addressSize).expect("FHIB").skip(entryAt - 4).address();
      offset = inRow % size;
      direct = size <= maxDirectSize || row == 0;
    }
    return block + offset;
  }
}
