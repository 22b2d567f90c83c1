/**
 * Publishes tables and results whole or not at all, on any Hadoop file system.
 *
 * <p>One rule carries the protocol: the run record says which files an output consists of. A run
 * writes its files out of readers' sight, sets the files they replace aside, moves its own in, and
 * replaces the record last. Whoever holds the lock can therefore repair any interruption, its own
 * or a predecessor's, by making the folders agree with the record again.
 */
package org.punctum.datasets.store;
