package org.punctum.job.gather;

import java.io.Serializable;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Precision;
import org.punctum.job.catalog.SignalEntry.SignalLabel;

/**
 * The size of the tiles into which a {@link Gather} cuts each signal.
 *
 * @param tilePixels the blocks of a tile, or 0 to keep signals whole and in the frames' own order
 * @param capacity the bytes of intensities that a task gets
 */
public record Tiling(Setup setup, Precision precision, long tilePixels, long capacity)
    implements Serializable {
  /** One task stitches all the tiles of a signal, so their number is bounded. */
  private static final long MOST_TILES = 1 << 16;

  /** What a tile's objects and statistics take, in bytes. */
  private static final long TILE_OVERHEAD = 2048;

  public static Tiling whole(Setup setup, Precision precision, long capacity) {
    return new Tiling(setup, precision, 0, capacity);
  }

  public Geometry geometry(SignalLabel signal) {
    return Geometry.of(setup, signal.shape());
  }

  /** Returns the blocks of each tile but the last. */
  public long tileBlocks(SignalLabel signal) {
    long blocks = geometry(signal).blocks();
    if (tilePixels == 0) {
      return blocks;
    }
    long fitting = Math.max(1, capacity / signal.masks() / precision.bytes());
    long smallest = (blocks + MOST_TILES - 1) / MOST_TILES;
    return Math.min(blocks, Math.max(smallest, Math.min(tilePixels, fitting)));
  }

  long tileWeight(SignalLabel signal) {
    return tileBlocks(signal) * signal.masks() * precision.bytes() + TILE_OVERHEAD;
  }

  long weight(SignalLabel signal) {
    long tileBlocks = tileBlocks(signal);
    return (geometry(signal).blocks() + tileBlocks - 1) / tileBlocks * tileWeight(signal);
  }

  IndexMap blockOfPosition(SignalLabel signal) {
    return tilePixels == 0 ? IndexMap.identity() : geometry(signal).blockOfPosition();
  }

  IndexMap positionOfBlock(SignalLabel signal) {
    return tilePixels == 0 ? IndexMap.identity() : geometry(signal).positionOfBlock();
  }
}
