/** Moves records and pixels between executors, to partitions that the caller chooses. */
package org.punctum.job.shuffle;
