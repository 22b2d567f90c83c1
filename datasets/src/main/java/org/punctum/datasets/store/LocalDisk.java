package org.punctum.datasets.store;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;

/**
 * The local file system with POSIX's atomic rename and delete, which Hadoop's own class does not
 * keep, and with fsync.
 */
final class LocalDisk extends RawLocalFileSystem implements Forcing {
  @Override
  public void force(Path path) throws IOException {
    try (FileChannel channel = FileChannel.open(local(path))) {
      channel.force(true);
    } catch (IOException e) {
      // Windows and some network mounts cannot force a folder, and have no other way to.
      if (Files.isRegularFile(local(path))) {
        throw e;
      }
    }
  }

  /** Hadoop's falls back to copying, which is not atomic and makes missing folders. */
  @Override
  public boolean rename(Path from, Path to) throws IOException {
    Files.move(local(from), local(to), StandardCopyOption.ATOMIC_MOVE);
    return true;
  }

  /** Hadoop's looks whether a folder is empty, and then deletes whatever has arrived since. */
  @Override
  public boolean delete(Path path, boolean recursive) throws IOException {
    try {
      return recursive ? super.delete(path, true) : Files.deleteIfExists(local(path));
    } catch (DirectoryNotEmptyException e) {
      return false;
    }
  }

  /** Hadoop's starts a chmod process for each file. The user's umask is the better rule. */
  @Override
  public void setPermission(Path path, FsPermission permission) {}

  private java.nio.file.Path local(Path path) {
    return pathToFile(path).toPath();
  }
}
