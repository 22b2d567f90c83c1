/** The decompressors and byte shuffles that HDF5 filters and TIFF compressions are made of. */
package org.punctum.datasets.detector.codec;
