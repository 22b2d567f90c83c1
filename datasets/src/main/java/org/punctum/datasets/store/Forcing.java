package org.punctum.datasets.store;

import java.io.IOException;
import org.apache.hadoop.fs.Path;

/** A file system that keeps changes in memory, where a power cut loses them, unless it is asked. */
interface Forcing {
  /** Returns once a file's bytes, or the names in a folder, are on storage. */
  void force(Path path) throws IOException;
}
