/**
 * One run of {@code punctum reconstruct}: which signals to solve, in which batches, and how to
 * report it.
 */
package org.punctum.job.reconstruct;
