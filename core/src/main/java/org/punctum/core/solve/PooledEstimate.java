package org.punctum.core.solve;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.block.BlockModel;
import org.punctum.core.diagnostics.Diagnostics;

/**
 * What a tile must know about its whole signal before it can be solved.
 *
 * @param model holds the anchor
 * @param position of the tile in the chain, for Φ
 */
public record PooledEstimate(
    BlockModel model, Diagnostics diagnostics, ChainSums.@Nullable Position position)
    implements Serializable {}
