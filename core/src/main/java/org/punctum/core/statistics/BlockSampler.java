package org.punctum.core.statistics;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;

/**
 * Chooses the blocks of the sample: an eighth of the signal's blocks, but from 128 to 1,024.
 *
 * <p>The signal is cut into equal parts, and a block is drawn at random from each, so that a
 * periodic image cannot bias the sample. The block that follows it under Φ is taken too.
 */
public final class BlockSampler {
  private static final int FEWEST_PAIRS = 64;
  private static final int MOST_PAIRS = 512;
  private static final int MOST_BRIGHT = 32;

  private final Geometry geometry;
  private final long[] blocks;

  public BlockSampler(Geometry geometry) {
    this.geometry = geometry;
    long total = geometry.blocks();
    long pairs = Math.max(FEWEST_PAIRS, Math.min(MOST_PAIRS, total / 16));
    blocks = (total <= 2 * pairs ? LongStream.range(0, total) : pairs(total, pairs)).toArray();
  }

  public Geometry geometry() {
    return geometry;
  }

  /** How many of the brightest blocks join the sample. */
  int bright() {
    return (int) Math.max(1, Math.min(MOST_BRIGHT, geometry.blocks() / 64));
  }

  /** The chosen blocks from block {@code from} up to, and without, block {@code to}. */
  long[] within(long from, long to) {
    return Arrays.copyOfRange(blocks, indexOf(from), indexOf(to));
  }

  /** The block whose first entry would be this block's second, under Φ. It may not exist. */
  public long successor(long block) {
    if (!geometry.spectral()) {
      return block + 1;
    }
    if (geometry.setup().ensemble() == Ensemble.PHI) {
      return (block + 1) % geometry.blocks();
    }
    long width = geometry.shape().width();
    return (block / width + 1) % geometry.shape().height() * width + (block + 1) % width;
  }

  private LongStream pairs(long total, long pairs) {
    SplittableRandom random = new SplittableRandom(total);
    return LongStream.range(0, pairs)
        .map(pair -> random.nextLong(pair * total / pairs, (pair + 1) * total / pairs))
        .flatMap(block -> LongStream.of(block, successor(block)))
        .filter(block -> block < total)
        .sorted()
        .distinct();
  }

  private int indexOf(long block) {
    int index = Arrays.binarySearch(blocks, block);
    return index >= 0 ? index : -index - 1;
  }
}
