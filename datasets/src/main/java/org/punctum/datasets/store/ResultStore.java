package org.punctum.datasets.store;

import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** A result being written: {@code signals}, {@code quality}, the record and the summary. */
public final class ResultStore extends Output {
  private ResultStore(Configuration conf, Path path, WriteMode mode) {
    super(conf, path, Kind.RESULT, mode);
  }

  /** Opens a new or empty folder or, as the mode allows, an existing result. */
  public static ResultStore begin(Configuration conf, Path path, WriteMode mode) {
    return new ResultStore(conf, path, mode);
  }

  /** Stores an object as {@code _summary.json}, if the folder holds a result. */
  public void writeSummary(Object summary) {
    replaceSummary(summary);
  }
}
