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
 */
public record SolvedTile(
    long firstEntry, ComplexSamples entries, @Nullable Samples variance, Tally tally)
    implements Serializable {}
