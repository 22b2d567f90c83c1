package org.punctum.core.simulate;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.sampling.distribution.NormalizedGaussianSampler;
import org.apache.commons.rng.sampling.distribution.PoissonSampler;
import org.apache.commons.rng.sampling.distribution.ZigguratSampler;

/**
 * Random numbers that depend only on the seed, the signal, the stream and the index, so that any
 * part of a signal can be drawn by itself. Each index starts its own SplitMix64 (Steele, Lea and
 * Flood 2014). It is written here because Commons RNG's generators cannot be reseeded without
 * allocating.
 */
final class IndexedRandom implements UniformRandomProvider {
  private static final long GOLDEN_GAMMA = 0x9e3779b97f4a7c15L;

  /** Counts are sampled as ints. Above this mean their skewness is below 1e-4 anyway. */
  private static final double LARGEST_POISSON_MEAN = 1e9;

  private final long key;
  private final NormalizedGaussianSampler normal = ZigguratSampler.NormalizedGaussian.of(this);
  private long state;

  IndexedRandom(long seed, long signal, int stream) {
    key = child(child(child(0, seed), signal), stream);
  }

  /** Moves to the draws of one index. */
  IndexedRandom at(long index) {
    state = child(key, index);
    return this;
  }

  double normal() {
    return normal.sample();
  }

  double poisson(double mean) {
    if (mean <= LARGEST_POISSON_MEAN) {
      return mean > 0 ? PoissonSampler.of(this, mean).sample() : 0;
    }
    return Math.rint(mean + Math.sqrt(mean) * normal());
  }

  @Override
  public long nextLong() {
    state += GOLDEN_GAMMA;
    return mix(state);
  }

  private static long child(long parent, long number) {
    return mix(parent + (number + 1) * GOLDEN_GAMMA);
  }

  private static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }
}
