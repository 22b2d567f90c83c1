package org.punctum.datasets.detector.array;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.ChecksumFileSystem;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.IOUtils;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.PathNames;

/** The files that one reader has open, and the memory that they share. Not for several threads. */
public final class OpenFiles implements AutoCloseable {
  /** How many bytes of decoded chunks are kept. */
  public static final long CHUNK_BUDGET =
      Math.max(
          16 << 20,
          Math.min(
              256 << 20,
              Runtime.getRuntime().maxMemory() / 8 / Runtime.getRuntime().availableProcessors()));

  private static final int MAX_STREAMS = 32;

  private final Configuration conf;
  private final Map<Path, FSDataInputStream> streams = new LinkedHashMap<>(16, 0.75f, true);
  final BlockCache chunks = new BlockCache(CHUNK_BUDGET);
  final BlockCache metadata = new BlockCache(4 << 20);
  private final Bytes scratch = new Bytes();

  public OpenFiles(Configuration conf) {
    this.conf = conf;
  }

  /** Returns whether there is a file that begins with these ISO 8859-1 characters. */
  public static boolean begins(Configuration conf, Path path, String signature) {
    try (OpenFiles files = new OpenFiles(conf)) {
      return files.find(path).filter(file -> file.has(0, signature)).isPresent();
    }
  }

  /** Returns the file, or nothing if there is none at that path. */
  public Optional<ByteSource> find(Path path) {
    return status(path)
        .filter(status -> !status.isDirectory())
        .map(status -> new ByteSource(this, path, status.getLen()));
  }

  /** Returns a folder as a file without bytes, for a format whose files are folders. */
  public ByteSource folder(Path path) {
    // A path that was made from a URI may end in a slash.
    return new ByteSource(this, PathNames.resolve(path, ""), 0);
  }

  public Optional<FileStatus> status(Path path) {
    try {
      return Optional.of(fileSystem(path).getFileStatus(path));
    } catch (FileNotFoundException e) {
      return Optional.empty();
    } catch (IOException e) {
      throw unreadable(path, e);
    }
  }

  /** Returns what lies directly in a folder. */
  public List<FileStatus> children(Path folder) {
    try {
      return List.of(fileSystem(folder).listStatus(folder));
    } catch (IOException e) {
      throw unreadable(folder, e);
    }
  }

  /** Returns a buffer that a decoder may use while it loads one chunk. */
  public Bytes scratch() {
    return scratch;
  }

  /** Lets the cache keep so many bytes more than usual, or refuses if the heap is too small. */
  public void makeRoom(long bytes) {
    chunks.growTo(CHUNK_BUDGET + 2L * Bytes.requireRoom(bytes));
  }

  /** Says that reading moves on to other chunks, so that those it has left can be dropped. */
  public void moveOn() {
    chunks.age();
  }

  FSDataInputStream stream(Path path) throws IOException {
    FSDataInputStream stream = streams.get(path);
    if (stream == null) {
      if (streams.size() == MAX_STREAMS) {
        IOUtils.closeStream(streams.remove(streams.keySet().iterator().next()));
      }
      stream = fileSystem(path).open(path);
      streams.put(path, stream);
    }
    return stream;
  }

  /** Hadoop's checksummed local file system cannot open a name with a colon in it. */
  private FileSystem fileSystem(Path path) throws IOException {
    FileSystem files = path.getFileSystem(conf);
    return files instanceof ChecksumFileSystem checked ? checked.getRawFileSystem() : files;
  }

  private static PunctumException unreadable(Path path, IOException cause) {
    return new PunctumException(
        "Cannot read " + PathNames.show(path) + ": " + cause.getMessage(), cause);
  }

  @Override
  public void close() {
    streams.values().forEach(IOUtils::closeStream);
    streams.clear();
  }
}
