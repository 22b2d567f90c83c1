/**
 * HDF5, after the HDF Group's File Format Specification 3.0, and the NeXus, CXI and MATLAB
 * conventions on top of it.
 *
 * <p>The structures are read here because jHDF 0.13 cannot serve detector archives. It fails to
 * list a group that holds a virtual dataset, drops the chunks after a hole in an extensible array,
 * ignores filter masks, corrupts the end of a bitshuffle chunk, keeps a dataset's whole chunk index
 * in memory, and follows links only on the local disk.
 */
package org.punctum.datasets.detector.hdf5;
