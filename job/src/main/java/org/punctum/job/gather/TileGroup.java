package org.punctum.job.gather;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Samples;
import org.punctum.core.solve.Tile;
import org.punctum.datasets.intensity.FrameAssembler;

/** The consecutive tiles of one signal that a partition gets. */
public final class TileGroup {
  private final TilePlacement placement;
  private final long firstBlock;
  private final List<FrameAssembler> tiles = new ArrayList<>();
  private @Nullable String fault;

  TileGroup(TilePlacement placement, long firstBlock, Tiling tiling, int firstMask) {
    this.placement = placement;
    this.firstBlock = firstBlock;
    IndexMap position = tiling.positionOfBlock(placement.signal());
    long end = placement.endOfGroup(firstBlock);
    for (long next = firstBlock; next < end; next = placement.endOfTile(next)) {
      long start = next;
      int length = (int) (placement.endOfTile(start) - start);
      tiles.add(
          new FrameAssembler(tiling.precision(), placement.signal().masks(), length)
              .begin(firstMask, index -> position.apply(start + index)));
    }
  }

  public TilePlacement placement() {
    return placement;
  }

  public long firstBlock() {
    return firstBlock;
  }

  /** Returns the tiles, or throws the {@link Rejection} of a signal whose rows do not add up. */
  public List<Tile> tiles() {
    if (fault != null) {
      throw new Rejection(fault);
    }
    List<Tile> whole = new ArrayList<>();
    for (FrameAssembler tile : tiles) {
      whole.add(new Tile(firstBlock + whole.size() * placement.tileBlocks(), tile.finish()));
    }
    return whole;
  }

  /** Adds the values of the blocks {@code first}, {@code first + stride} and so on. */
  void add(int mask, long first, long stride, Samples values, int from, int count) {
    for (int done = 0, length; done < count; done += length) {
      long block = first + done * stride;
      length = stride == 1 ? (int) Math.min(count - done, placement.endOfTile(block) - block) : 1;
      addToTile(mask, block, values, from + done, length);
    }
  }

  private void addToTile(int mask, long block, Samples values, int from, int count) {
    FrameAssembler tile = tiles.get((int) ((block - firstBlock) / placement.tileBlocks()));
    try {
      tile.add(mask, (int) (block % placement.tileBlocks()), new Slice(values, from, from + count));
    } catch (Rejection rejection) {
      fail(rejection.getMessage());
    }
  }

  void fail(String reason) {
    if (fault == null) {
      fault = reason;
    }
  }

  private static final class Slice implements FrameAssembler.Source {
    private final Samples values;
    private final int end;
    private int next;

    Slice(Samples values, int from, int end) {
      this.values = values;
      this.next = from;
      this.end = end;
    }

    @Override
    public int read(Samples into, int at, int max) {
      int count = Math.min(max, end - next);
      values.copyTo(next, into, at, count);
      next += count;
      return count;
    }
  }
}
