package org.punctum.datasets.store;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FilterFileSystem;
import org.apache.hadoop.fs.permission.FsPermission;
import org.apache.hadoop.util.Progressable;

/**
 * A local folder whose machine can stop at any change, and whose power can then be cut. It follows
 * the real files by their inodes, and remembers the bytes and the names that were forced.
 */
public final class ForgetfulDisk implements AutoCloseable {
  private static final String ROOT_KEY = "punctum.test.disk";
  private static final Map<String, ForgetfulDisk> BY_ROOT = new ConcurrentHashMap<>();

  private final Path root;
  private final Map<Object, Node> nodes = new HashMap<>();
  private long changesLeft = Long.MAX_VALUE;
  private boolean full;
  private int forces;

  /** What is lost when the machine stops. */
  public enum Loss {
    /** Only the process dies. */
    NOTHING,
    /** Every name reaches the disk, but only the bytes that were forced. */
    BYTES,
    /** Only what was forced reaches the disk. */
    BYTES_AND_NAMES
  }

  /** A file or folder as it is on storage. It is held open, so that its inode is not used again. */
  private static final class Node {
    final FileChannel pin;
    final boolean folder;
    Map<String, Node> names = Map.of();
    byte[] bytes = {};

    Node(Path path) throws IOException {
      pin = FileChannel.open(path);
      folder = Files.isDirectory(path);
    }
  }

  public ForgetfulDisk(Path root) throws IOException {
    this.root = Files.createDirectories(root);
    BY_ROOT.put(root.toString(), this);
    forceAll(root, true);
  }

  /** Returns the lines of a config file under which a run uses this disk, on the driver alone. */
  public List<String> config() {
    return List.of(
        "spark.hadoop.fs.file.impl=" + Mount.class.getName(),
        "spark.hadoop.fs.file.impl.disable.cache=true",
        "spark.hadoop." + ROOT_KEY + "=" + root,
        "spark.hadoop." + Output.LEASE_KEY + "=1h",
        "spark.punctum.driverTasks=true");
  }

  /** Refuses every change after so many. */
  public synchronized void stopAfter(int changes) {
    changesLeft = changes;
  }

  /** Refuses every new file after so many changes. */
  public synchronized void fillAfter(int changes) {
    changesLeft = changes;
    full = true;
  }

  public synchronized int forces() {
    return forces;
  }

  /** Starts the machine again, and tells whether any change had been refused. */
  public synchronized boolean restart(Loss loss) throws IOException {
    boolean struck = changesLeft < 0;
    changesLeft = Long.MAX_VALUE;
    full = false;
    if (loss != Loss.NOTHING) {
      if (loss == Loss.BYTES) {
        forceAll(root, false);
      }
      Node stored = node(root);
      FileUtils.cleanDirectory(root.toFile());
      restore(stored, root);
      forget();
      forceAll(root, true);
    }
    // The process that held a lock is this one, which would pass for alive.
    try (Stream<Path> all = Files.walk(root)) {
      for (Path lock : all.filter(file -> file.toString().endsWith(".lock")).toList()) {
        Files.delete(lock);
      }
    }
    return struck;
  }

  @Override
  public void close() throws IOException {
    BY_ROOT.remove(root.toString());
    forget();
  }

  private void forget() throws IOException {
    for (Node node : nodes.values()) {
      node.pin.close();
    }
    nodes.clear();
  }

  private synchronized void beforeChange(boolean needsSpace) throws IOException {
    if (--changesLeft < 0 && (needsSpace || !full)) {
      throw new IOException(full ? "No space left on device" : "the machine has stopped");
    }
  }

  private synchronized void force(Path path) throws IOException {
    forces++;
    if (path.startsWith(root)) {
      store(path);
    }
  }

  private void store(Path path) throws IOException {
    Node node = node(path);
    if (node.folder) {
      node.names = new TreeMap<>();
      for (Path child : children(path)) {
        node.names.put(child.getFileName().toString(), node(child));
      }
    } else {
      node.bytes = Files.readAllBytes(path);
    }
  }

  private void forceAll(Path folder, boolean bytesToo) throws IOException {
    store(folder);
    for (Path child : children(folder)) {
      if (Files.isDirectory(child)) {
        forceAll(child, bytesToo);
      } else if (bytesToo) {
        store(child);
      }
    }
  }

  private Node node(Path path) throws IOException {
    Object inode = Files.readAttributes(path, BasicFileAttributes.class).fileKey();
    if (!nodes.containsKey(inode)) {
      nodes.put(inode, new Node(path));
    }
    return nodes.get(inode);
  }

  private static void restore(Node node, Path path) throws IOException {
    if (!node.folder) {
      Files.write(path, node.bytes);
      return;
    }
    Files.createDirectories(path);
    for (Map.Entry<String, Node> child : node.names.entrySet()) {
      restore(child.getValue(), path.resolve(child.getKey()));
    }
  }

  private static List<Path> children(Path folder) throws IOException {
    try (Stream<Path> children = Files.list(folder)) {
      return children.toList();
    }
  }

  /** The file system that a run sees. */
  public static final class Mount extends FilterFileSystem implements Forcing {
    private ForgetfulDisk disk;

    @Override
    public void initialize(URI uri, Configuration conf) throws IOException {
      fs = new LocalDisk();
      fs.initialize(uri, conf);
      disk = BY_ROOT.get(conf.get(ROOT_KEY));
      super.initialize(uri, conf);
    }

    @Override
    public void force(org.apache.hadoop.fs.Path path) throws IOException {
      disk.beforeChange(false);
      disk.force(Path.of(path.toUri().getPath()));
    }

    @Override
    public FSDataOutputStream create(
        org.apache.hadoop.fs.Path file,
        FsPermission permission,
        boolean overwrite,
        int bufferSize,
        short replication,
        long blockSize,
        Progressable progress)
        throws IOException {
      disk.beforeChange(true);
      return fs.create(file, permission, overwrite, bufferSize, replication, blockSize, progress);
    }

    @Override
    public boolean rename(org.apache.hadoop.fs.Path from, org.apache.hadoop.fs.Path to)
        throws IOException {
      disk.beforeChange(false);
      return fs.rename(from, to);
    }

    @Override
    public boolean delete(org.apache.hadoop.fs.Path path, boolean recursive) throws IOException {
      if (fs.exists(path)) {
        disk.beforeChange(false);
      }
      return fs.delete(path, recursive);
    }
  }
}
