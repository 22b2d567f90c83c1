/**
 * Detector files as a source of intensities. {@link org.punctum.job.ingest.IngestPlan} lists them,
 * reads their headers and groups their frames into signals. Tasks then read and correct the frames,
 * either to solve them or to write them to a table.
 */
package org.punctum.job.ingest;
