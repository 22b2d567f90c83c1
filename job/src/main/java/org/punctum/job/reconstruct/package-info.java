/** The run around the plans: what to reconstruct, in which batches, and what to say of it. */
package org.punctum.job.reconstruct;
