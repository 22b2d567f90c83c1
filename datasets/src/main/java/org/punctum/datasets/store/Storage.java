package org.punctum.datasets.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.punctum.datasets.text.PathNames;

/** The few file operations that the commit protocol uses. Each either succeeds or throws. */
final class Storage {
  private static final Set<String> OBJECT_STORES =
      Set.of(
          "s3a", "s3", "s3n", "gs", "wasb", "wasbs", "abfs", "abfss", "oss", "cosn", "cos", "obs",
          "oci", "swift", "tos", "o3fs", "ofs");

  private final FileSystem files;

  private Storage(FileSystem files) {
    this.files = files;
  }

  static Storage of(Configuration conf, Path path) throws IOException {
    FileSystem files = path.getFileSystem(conf);
    if (!(files instanceof LocalFileSystem || files instanceof RawLocalFileSystem)) {
      return new Storage(files);
    }
    LocalDisk disk = new LocalDisk();
    disk.initialize(files.getUri(), conf);
    return new Storage(disk);
  }

  Path qualify(Path path) {
    return files.makeQualified(path);
  }

  /** Tells whether a rename copies, file by file. This affects speed and never safety. */
  boolean renameCopies() {
    return OBJECT_STORES.contains(files.getUri().getScheme());
  }

  boolean exists(Path path) throws IOException {
    return files.exists(path);
  }

  boolean isFile(Path path) throws IOException {
    try {
      return files.getFileStatus(path).isFile();
    } catch (FileNotFoundException e) {
      return false;
    }
  }

  /** Lists a folder. One that is absent is empty. */
  List<FileStatus> list(Path folder) throws IOException {
    try {
      return Arrays.asList(files.listStatus(folder));
    } catch (FileNotFoundException e) {
      return List.of();
    }
  }

  Set<String> names(Path folder) throws IOException {
    return list(folder).stream().map(file -> file.getPath().getName()).collect(Collectors.toSet());
  }

  Map<String, Long> lengths(Path folder) throws IOException {
    return list(folder).stream()
        .collect(Collectors.toMap(file -> file.getPath().getName(), FileStatus::getLen));
  }

  byte[] read(Path file) throws IOException {
    try (InputStream in = files.open(file)) {
      return in.readAllBytes();
    }
  }

  OutputStream create(Path file) throws IOException {
    return files.create(file, true);
  }

  void write(Path file, byte[] bytes) throws IOException {
    try (OutputStream out = create(file)) {
      out.write(bytes);
    }
  }

  /**
   * Forces files, and the names in folders, to storage in this order. HDFS and object stores keep a
   * closed file on several machines, and have nothing to force.
   */
  void force(List<Path> paths) throws IOException {
    if (files instanceof Forcing forcing) {
      for (Path path : paths) {
        if (exists(path)) {
          forcing.force(path);
        }
      }
    }
  }

  void makeFolder(Path folder) throws IOException {
    if (!files.mkdirs(folder)) {
      throw new IOException("cannot make the folder " + PathNames.show(folder));
    }
  }

  /** Renames to a free name in an existing folder. */
  void move(Path from, Path to) throws IOException {
    if (!files.rename(from, to)) {
      throw new IOException("cannot rename " + PathNames.show(from) + " to " + PathNames.show(to));
    }
  }

  /** Renames over a file: at once on local disk, elsewhere with a moment in which it is absent. */
  void replace(Path from, Path to) throws IOException {
    if (!renameReplaces() && exists(from)) {
      delete(to);
    }
    move(from, to);
  }

  /** Renames a file, unless another attempt at the same task has just put its own there. */
  void moveUnlessDone(Path from, Path to) throws IOException {
    try {
      move(from, to);
    } catch (IOException e) {
      if ((renameReplaces() && exists(from)) || !isFile(to)) {
        throw e;
      }
    }
  }

  boolean renameReplaces() {
    return files instanceof LocalDisk;
  }

  /** Deletes a file, or a folder with all in it, if it exists. */
  void delete(Path path) throws IOException {
    if (!files.delete(path, true) && exists(path)) {
      throw new IOException("cannot delete " + PathNames.show(path));
    }
  }

  void deleteIfEmpty(Path folder) throws IOException {
    if (list(folder).isEmpty()) {
      files.delete(folder, false);
    }
  }
}
