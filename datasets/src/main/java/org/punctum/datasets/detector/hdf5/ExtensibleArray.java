package org.punctum.datasets.detector.hdf5;

import java.util.Optional;
import java.util.stream.IntStream;
import org.punctum.datasets.detector.array.Box;

/**
 * The list of chunks of a dataset with one unlimited axis, as detectors append to. After a few
 * entries in the index block come tiers: tier t has 2^⌊t/2⌋ data blocks of m·2^⌈t/2⌉ entries. The
 * index block points to the first tiers' data blocks, and to a secondary block for each later tier.
 */
final class ExtensibleArray {
  private final AddressSpace file;
  private final int entrySize;
  private final int offsetWidth;
  private final int directEntries;
  private final int smallestBlock;
  private final int directTiers;
  private final int directBlocks;
  private final int tiers;
  private final long perPage;
  private final long indexBlock;

  ExtensibleArray(AddressSpace file, long address) {
    this.file = file;
    Cursor header =
        file.checked(address, 12 + 6L * file.lengthSize + file.addressSize).expect("EAHD");
    entrySize = header.skip(2).u8();
    int indexBits = header.u8();
    offsetWidth = (indexBits + 7) / Byte.SIZE;
    directEntries = header.u8();
    smallestBlock = header.u8();
    int fewestPointers = header.u8();
    directTiers = 2 * Cursor.log2(fewestPointers);
    directBlocks = 2 * (fewestPointers - 1);
    tiers = 1 + indexBits - Cursor.log2(smallestBlock);
    perPage = 1L << header.u8();
    indexBlock = header.skip(6L * file.lengthSize).address();
  }

  Optional<Cursor> find(long index) {
    if (indexBlock == Cursor.UNDEFINED) {
      return Optional.empty();
    }
    long directBytes = (long) directEntries * entrySize;
    long pointerBytes = (long) (directBlocks + tiers - directTiers) * file.addressSize;
    Cursor top = block(indexBlock, "EAIB", 0, directBytes + pointerBytes);
    if (index < directEntries) {
      return Optional.of(top.skip(index * entrySize).take(entrySize));
    }
    int tier = Cursor.log2((index - directEntries) / smallestBlock + 1);
    long inTier = index - directEntries - smallestBlock * ((1L << tier) - 1);
    long perBlock = (long) smallestBlock << ((tier + 1) / 2);
    top.skip(directBytes);
    if (tier < directTiers) {
      long earlier = IntStream.range(0, tier).mapToLong(t -> 1L << (t / 2)).sum();
      return entry(pointer(top, earlier + inTier / perBlock), perBlock, inTier % perBlock);
    }
    long secondary = pointer(top, (long) directBlocks + tier - directTiers);
    return secondary == Cursor.UNDEFINED
        ? Optional.empty()
        : inSecondary(secondary, 1L << (tier / 2), perBlock, inTier);
  }

  private Optional<Cursor> inSecondary(long address, long blocks, long perBlock, long index) {
    long pages = perBlock > perPage ? perBlock / perPage : 0;
    long bitmapBytes = blocks * Box.ceilDiv(pages, Byte.SIZE);
    Cursor secondary = block(address, "EASB", offsetWidth, bitmapBytes + blocks * file.addressSize);
    Cursor bitmap = secondary.take(bitmapBytes);
    return pages == 0 || FixedArray.isWritten(bitmap, index / perPage)
        ? entry(pointer(secondary, index / perBlock), perBlock, index % perBlock)
        : Optional.empty();
  }

  private Optional<Cursor> entry(long address, long perBlock, long index) {
    if (address == Cursor.UNDEFINED) {
      return Optional.empty();
    }
    long firstPage = address + 10 + file.addressSize + offsetWidth;
    return Optional.of(
        perBlock > perPage
            ? FixedArray.pagedEntry(file, firstPage, perPage, perBlock, entrySize, index)
            : block(address, "EADB", offsetWidth, perBlock * entrySize)
                .skip(index * entrySize)
                .take(entrySize));
  }

  private long pointer(Cursor pointers, long number) {
    return pointers.skip(number * file.addressSize).address();
  }

  /** Returns the body of a block, which follows the header's address and perhaps an offset. */
  private Cursor block(long address, String signature, int offsetBytes, long bodyBytes) {
    long prefix = 2L + file.addressSize + offsetBytes;
    return file.checked(address, 4 + prefix + bodyBytes).expect(signature).skip(prefix);
  }
}
