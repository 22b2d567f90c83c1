/**
 * The run around the plans: what to reconstruct, in which batches, and what to say of it.
 *
 * <p>The records that are shuffled or collected name Java's serializer, since a cluster may have
 * chosen Kryo, which cannot read records.
 */
package org.punctum.job.reconstruct;
