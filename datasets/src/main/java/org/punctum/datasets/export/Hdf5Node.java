package org.punctum.datasets.export;

import java.util.Map;

/** What {@link Hdf5Writer} can store. */
sealed interface Hdf5Node {
  /** Members by their ASCII names. */
  record Group(Map<String, Hdf5Node> members) implements Hdf5Node {}

  /** A soft link. */
  record Link(String target) implements Hdf5Node {}

  /** A dataset of floats, or of the compound (r, i) that h5py reads as complex. */
  record Array(Plane plane) implements Hdf5Node {}

  /** A scalar string in UTF-8. */
  record Text(String value) implements Hdf5Node {}

  /** A scalar 32-bit integer. */
  record Int(int value) implements Hdf5Node {}
}
