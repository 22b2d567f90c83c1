package org.punctum.core.solve;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.audit.Census;
import org.punctum.core.calibrate.FrameMoments;
import org.punctum.core.chain.Stretch;

/**
 * What the first pass learns of one tile. Its size is bounded, whatever the tile's.
 *
 * @param moments present if the phase steps are unknown
 * @param stretch present for Φ
 */
public record Survey(
    long firstBlock, Census census, @Nullable FrameMoments moments, @Nullable Stretch stretch)
    implements Serializable {}
