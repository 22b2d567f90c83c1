package org.punctum.datasets.detector.hdf5;

/** What a name in a group stands for. */
sealed interface Link {
  /** An object in the same file. */
  record Hard(long address) implements Link {}

  /** A path, in the named file or, for the name {@code .}, in the same one. */
  record Symbolic(String file, String path) implements Link {}
}
