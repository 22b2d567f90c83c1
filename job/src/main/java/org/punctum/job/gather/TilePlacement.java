package org.punctum.job.gather;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.punctum.job.catalog.SignalEntry.SignalLabel;
import org.punctum.job.shuffle.Packing.Cuts;

/**
 * Which partition gets each tile of a signal. The tiles of all signals are packed end to end, so a
 * partition gets one group of consecutive tiles from each of its signals.
 *
 * @param key where the signal starts in that packing, which no other signal shares
 */
public record TilePlacement(
    SignalLabel signal, long key, long blocks, long tileBlocks, long tileWeight, Cuts cuts)
    implements Serializable {

  static TilePlacement of(SignalLabel signal, long key, Tiling tiling, Cuts cuts) {
    return new TilePlacement(
        signal,
        key,
        tiling.geometry(signal).blocks(),
        tiling.tileBlocks(signal),
        tiling.tileWeight(signal),
        cuts);
  }

  /** Returns the partition where what concerns the whole signal is done. */
  public int home() {
    return partitionOf(0);
  }

  public int partitionOf(long block) {
    return cuts.partitionOf(key + block / tileBlocks * tileWeight);
  }

  /** Returns the first block of each group. */
  public List<Long> groupStarts() {
    List<Long> starts = new ArrayList<>();
    for (long block = 0; block < blocks; block = endOfGroup(block)) {
      starts.add(block);
    }
    return starts;
  }

  long endOfTile(long block) {
    return Math.min(blocks, (block / tileBlocks + 1) * tileBlocks);
  }

  long endOfGroup(long block) {
    int partition = partitionOf(block);
    long end = endOfTile(block);
    while (end < blocks && partitionOf(end) == partition) {
      end = endOfTile(end);
    }
    return end;
  }
}
