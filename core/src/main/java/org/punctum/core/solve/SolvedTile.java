package org.punctum.core.solve;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Samples;

/**
 * Consecutive entries, in the tile's precision. A signal's tiles cover its entries exactly once.
 *
 * @param variance of each entry, if wanted; never with Fourier optics, where every pixel has {@link
 *     Quality#pixelVariance}
 * @param mean each pixel's mean intensity, if wanted
 */
public record SolvedTile(
    long firstEntry,
    ComplexSamples entries,
    @Nullable Samples variance,
    @Nullable Samples mean,
    TileTotals totals)
    implements Serializable {
  /** The sums over solved tiles that go into a signal's quality. They add up in any order. */
  public record TileTotals(long lostPixels, ChainError chain) implements Serializable {
    public TileTotals plus(TileTotals other) {
      return new TileTotals(lostPixels + other.lostPixels, chain.plus(other.chain));
    }
  }
}
