/**
 * Zarr 2 and 3. A store is a chunked array with a file for each chunk, so it is read with the
 * codecs that HDF5 needs anyway, through Hadoop and without a native Blosc.
 */
package org.punctum.datasets.detector.zarr;
