package org.punctum.datasets.detector.hdf5;

import java.util.Optional;

/** Finds a chunk in the file, by reading only the part of the index that leads to it. */
interface ChunkIndex {
  /**
   * A chunk as stored.
   *
   * @param skippedFilters bit i is set if filter i was not applied to it
   */
  record Chunk(long address, long size, long skippedFilters) {
    /** Reads an index entry: an address and, if there is room, the size and the filter mask. */
    static Optional<Chunk> read(Cursor entry, long plainSize) {
      long address = entry.address();
      if (address == Cursor.UNDEFINED) {
        return Optional.empty();
      }
      return Optional.of(
          entry.remaining() == 0
              ? new Chunk(address, plainSize, 0)
              : new Chunk(address, entry.unsigned(entry.remaining() - 4), entry.u32()));
    }
  }

  /** Returns the chunk at these grid coordinates, or nothing if it was never written. */
  Optional<Chunk> find(long[] cell);
}
