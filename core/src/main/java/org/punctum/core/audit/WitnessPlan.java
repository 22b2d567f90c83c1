package org.punctum.core.audit;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.LongStream;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;

/**
 * Which blocks of a signal are witnesses: an eighth of them, but from 128 to 1,024. They come in
 * pairs that Φ would link, and one pair lies at random in each of equal stretches of the signal, so
 * that no period of the image can hide from them.
 */
public final class WitnessPlan {
  private static final int FEWEST_PAIRS = 64;
  private static final int MOST_PAIRS = 512;
  private static final int MOST_BRIGHT = 32;

  private final Geometry geometry;
  private final long[] blocks;

  public WitnessPlan(Geometry geometry) {
    this.geometry = geometry;
    long total = geometry.blocks();
    long pairs = Math.max(FEWEST_PAIRS, Math.min(MOST_PAIRS, total / 16));
    blocks = (total <= 2 * pairs ? LongStream.range(0, total) : pairs(total, pairs)).toArray();
  }

  Geometry geometry() {
    return geometry;
  }

  /** How many of the brightest blocks are witnesses too. */
  int bright() {
    return (int) Math.max(1, Math.min(MOST_BRIGHT, geometry.blocks() / 64));
  }

  /** The planned witnesses from block {@code from} up to, and without, block {@code to}. */
  long[] within(long from, long to) {
    return Arrays.copyOfRange(blocks, indexOf(from), indexOf(to));
  }

  /** The block whose first entry would be this block's second, under Φ. It may not exist. */
  long successor(long block) {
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
