package org.punctum.integration;

import java.io.IOException;
import java.net.URI;
import java.util.Map;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.FileUtil;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;
import org.punctum.datasets.store.LocalDisks;

/** Stands in front of a real file system, and lets a {@link Fault} strike each change to it. */
public final class FaultyFileSystem extends FilterFileSystem {
  private Fault fault;

  static Map<String, String> settings(Path path) {
    String key = "fs." + path.toUri().getScheme() + ".impl";
    return Map.of(key, FaultyFileSystem.class.getName(), key + ".disable.cache", "true");
  }

  @Override
  public void initialize(URI uri, Configuration conf) throws IOException {
    Configuration real = new Configuration(conf);
    String key = "fs." + uri.getScheme() + ".impl";
    real.unset(key + ".disable.cache");
    real.unset(key);
    fs = uri.getScheme().equals("file") ? LocalDisks.open(real) : FileSystem.get(uri, real);
    fault = Fault.in(conf);
    super.initialize(uri, conf);
  }

  /** Two changes: the file comes to exist, and it gets its content. */
  @Override
  public FSDataOutputStream create(
      Path file,
      FsPermission permission,
      boolean overwrite,
      int bufferSize,
      short replication,
      long blockSize,
      Progressable progress)
      throws IOException {
    fault.beforeChange(true);
    FSDataOutputStream out =
        fs.create(file, permission, overwrite, bufferSize, replication, blockSize, progress);
    try {
      fault.beforeChange(true);
    } catch (IOException e) {
      out.close();
      throw e;
    }
    return out;
  }

  /** Fails as HDFS does, by returning false. On S3 it is two changes: a copy and a deletion. */
  @Override
  public boolean rename(Path from, Path to) throws IOException {
    try {
      fault.beforeChange(false);
    } catch (IOException e) {
      return false;
    }
    if (!getUri().getScheme().equals("s3a")) {
      return fs.rename(from, to);
    }
    return FileUtil.copy(fs, from, fs, to, false, false, fs.getConf()) && delete(from, false);
  }

  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    if (!fs.exists(path)) {
      return false;
    }
    fault.beforeChange(false);
    return fs.delete(path, recursive);
  }

  @Override
  public boolean mkdirs(Path folder, FsPermission permission) throws IOException {
    fault.beforeChange(false);
    return fs.mkdirs(folder, permission);
  }

  @Override
  public boolean mkdirs(Path folder) throws IOException {
    return mkdirs(folder, FsPermission.getDirDefault());
  }

  /** The real file system is shared, and stays open. */
  @Override
  public void close() {}
}
