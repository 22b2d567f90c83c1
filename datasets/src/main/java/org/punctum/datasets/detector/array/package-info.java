/** N-dimensional arrays in files, read a chunk at a time. Every detector format maps onto these. */
package org.punctum.datasets.detector.array;
