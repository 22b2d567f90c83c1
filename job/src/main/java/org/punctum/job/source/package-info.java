/**
 * Where intensities come from. Plans, increments and commits see only the interfaces {@link
 * org.punctum.job.source.Source}, {@link org.punctum.job.source.FrameIndex} and {@link
 * org.punctum.job.source.FrameReader}. This package implements them for Parquet tables, and {@code
 * job.ingest} for detector files.
 */
package org.punctum.job.source;
