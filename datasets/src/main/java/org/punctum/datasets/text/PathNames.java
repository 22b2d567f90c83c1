package org.punctum.datasets.text;

import org.apache.hadoop.fs.Path;

/** Paths as messages show them. */
public final class PathNames {
  private PathNames() {}

  /** Returns a path as users know it: a local one without its scheme. */
  public static String show(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }
}
