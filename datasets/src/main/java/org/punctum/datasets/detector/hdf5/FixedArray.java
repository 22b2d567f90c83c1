package org.punctum.datasets.detector.hdf5;

import java.util.Optional;
import org.punctum.datasets.detector.array.Box;

/** The list of chunks of a dataset that cannot grow without limit. A long one is cut into pages. */
final class FixedArray {
  private final AddressSpace file;
  private final int entrySize;
  private final long perPage;
  private final long count;
  private final long block;

  FixedArray(AddressSpace file, long address) {
    this.file = file;
    Cursor header = file.checked(address, 8L + file.lengthSize + file.addressSize).expect("FAHD");
    entrySize = header.skip(2).u8();
    perPage = 1L << header.u8();
    count = header.length();
    block = header.address();
  }

  Optional<Cursor> find(long index) {
    if (block == Cursor.UNDEFINED) {
      return Optional.empty();
    }
    long prefix = 6L + file.addressSize;
    if (count <= perPage) {
      Cursor entries = file.checked(block, prefix + count * entrySize).expect("FADB");
      return Optional.of(entries.skip(prefix - 4 + index * entrySize).take(entrySize));
    }
    long head = prefix + Box.ceilDiv(Box.ceilDiv(count, perPage), Byte.SIZE);
    return isWritten(file.checked(block, head).skip(prefix), index / perPage)
        ? Optional.of(pagedEntry(file, block + head + 4, perPage, count, entrySize, index))
        : Optional.empty();
  }

  /** Reads one bit of a map of the pages that exist. */
  static boolean isWritten(Cursor bitmap, long page) {
    return (bitmap.skip(page / Byte.SIZE).u8() & (0x80 >> (int) (page % Byte.SIZE))) != 0;
  }

  /** Reads an entry from consecutive pages, each of which ends in a checksum. */
  static Cursor pagedEntry(
      AddressSpace file, long firstPage, long perPage, long count, int entrySize, long index) {
    long page = index / perPage;
    long inPage = Math.min(perPage, count - page * perPage);
    return file.checked(firstPage + page * (perPage * entrySize + 4), inPage * entrySize)
        .skip(index % perPage * entrySize)
        .take(entrySize);
  }
}
