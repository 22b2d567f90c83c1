/**
 * The mathematics of blocks, with no knowledge of where they lie in a signal.
 *
 * <p>The estimators work on a {@link org.punctum.core.block.BlockBatch} at a time, in many small
 * loops over arrays that share one index. That is the only shape which JDK 17's compiler
 * vectorises.
 */
package org.punctum.core.block;
