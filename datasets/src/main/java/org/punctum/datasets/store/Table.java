package org.punctum.datasets.store;

import org.apache.hadoop.fs.Path;

/** A folder of Parquet files in an output. */
public enum Table {
  /** A result's pixels. */
  SIGNALS("signals"),
  /** A result's verdict on each signal. */
  QUALITY("quality"),
  /** The only table of an output that is not a result. Its files lie in the output folder. */
  PLAIN("");

  private final String folder;

  Table(String folder) {
    this.folder = folder;
  }

  /** Returns this table's folder in the given output. */
  public Path in(Path output) {
    return folder.isEmpty() ? output : new Path(output, folder);
  }
}
