package org.punctum.datasets.text;

import org.apache.hadoop.fs.Path;

/** Converts between Hadoop's paths and the form in which users type and read them. */
public final class PathNames {
  private PathNames() {}

  /** Returns a path as users know it: a local one without its scheme. */
  public static String show(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }

  /**
   * Returns the path that a name, absolute or not, stands for in a folder, always on that folder's
   * file system. A colon in the name is not taken for the end of a scheme.
   */
  public static Path resolve(Path folder, String name) {
    var base = folder.toUri();
    String path = name.startsWith("/") ? name : base.getPath() + "/" + name;
    return new Path(
        base.getScheme(),
        base.getAuthority(),
        path.contains("//") ? path.replaceAll("/+", "/") : path);
  }
}
