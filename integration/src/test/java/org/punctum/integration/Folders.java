package org.punctum.integration;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;

/** Looks at folders as a tool does that knows nothing of Punctum. */
final class Folders {
  private Folders() {}

  /** Returns the file system with nothing hidden and no checksum files added. */
  static FileSystem fileSystem(Path path, Configuration conf) throws IOException {
    FileSystem files = path.getFileSystem(conf);
    return files instanceof LocalFileSystem local ? local.getRaw() : files;
  }

  /** Returns the Parquet files at any depth. */
  static List<Path> parquet(Path folder, Configuration conf) throws IOException {
    List<Path> found = new ArrayList<>();
    for (FileStatus entry : list(folder, conf)) {
      if (entry.isDirectory()) {
        found.addAll(parquet(entry.getPath(), conf));
      } else if (entry.getPath().getName().endsWith(".parquet")) {
        found.add(entry.getPath());
      }
    }
    return found;
  }

  static List<String> names(Path folder, Configuration conf) throws IOException {
    return list(folder, conf).stream().map(entry -> entry.getPath().getName()).toList();
  }

  private static List<FileStatus> list(Path folder, Configuration conf) throws IOException {
    try {
      return List.of(fileSystem(folder, conf).listStatus(folder));
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }
}
