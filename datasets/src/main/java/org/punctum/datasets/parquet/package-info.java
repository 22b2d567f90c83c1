/**
 * Parquet at the level of pages. Lists of numbers move between files and primitive arrays in bulk,
 * and pages of any size stream through small reused buffers. parquet-java supplies the Thrift
 * structures; its column readers and writers take a call for each value and hold whole row groups,
 * which costs ten times the reconstruction itself.
 */
package org.punctum.datasets.parquet;
