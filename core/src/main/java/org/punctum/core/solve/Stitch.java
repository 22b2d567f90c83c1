package org.punctum.core.solve;

import java.io.Serializable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.audit.Audit;
import org.punctum.core.chain.Joint;

/**
 * What one tile must know of the rest of its signal to be solved.
 *
 * @param joint present for Φ
 */
public record Stitch(Audit audit, @Nullable Joint joint) implements Serializable {}
