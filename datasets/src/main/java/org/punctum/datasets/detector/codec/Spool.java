package org.punctum.datasets.detector.codec;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.LinkedHashMap;
import java.util.Map;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.detector.array.ByteSource;
import org.punctum.datasets.detector.array.FileFault;
import org.punctum.datasets.text.PathNames;

/**
 * The decoded content of a large stream, in a temporary file. The tasks of one JVM share the most
 * recent ones, since each would otherwise decode the whole stream for its few frames.
 */
final class Spool {
  private static final int KEPT = Runtime.getRuntime().availableProcessors() + 2;
  private static final Map<Key, Spool> RECENT = new LinkedHashMap<>(16, 0.75f, true);

  /** A range of a file as it was at some time, and the most that it may decode to. */
  record Key(Path file, long modified, long start, long end, long limit) {}

  private final Key key;
  private @Nullable FileChannel channel;

  private Spool(Key key) {
    this.key = key;
  }

  static Spool of(Key key) throws IOException {
    Spool spool;
    Spool evicted = null;
    synchronized (RECENT) {
      spool = RECENT.computeIfAbsent(key, Spool::new);
      if (RECENT.size() > KEPT) {
        evicted = RECENT.remove(RECENT.keySet().iterator().next());
      }
    }
    if (evicted != null) {
      evicted.discard();
    }
    return spool;
  }

  synchronized long size(ByteSource.Reading<InputStream> content) throws IOException {
    return filled(content).size();
  }

  synchronized void read(ByteSource.Reading<InputStream> content, long position, ByteBuffer into)
      throws IOException {
    FileChannel filled = filled(content);
    while (into.hasRemaining()) {
      FileFault.check(filled.read(into, position + into.position()) > 0, "it has shrunk");
    }
  }

  /** The file is filled again if it was evicted, or closed by the interruption of a task. */
  private FileChannel filled(ByteSource.Reading<InputStream> content) throws IOException {
    if (channel != null && channel.isOpen()) {
      return channel;
    }
    FileChannel created = create();
    try (InputStream in = content.run()) {
      byte[] buffer = new byte[1 << 18];
      for (int count; (count = in.readNBytes(buffer, 0, buffer.length)) > 0; ) {
        FileFault.check(
            created.position() + count <= key.limit(), "a compressed block is too long");
        append(created, ByteBuffer.wrap(buffer, 0, count));
      }
    } catch (IOException | RuntimeException e) {
      created.close();
      throw e;
    }
    channel = created;
    return created;
  }

  private synchronized void discard() throws IOException {
    if (channel != null) {
      channel.close();
    }
  }

  private FileChannel create() {
    try {
      return FileChannel.open(
          Files.createTempFile("punctum-", ".unpacked"),
          StandardOpenOption.READ,
          StandardOpenOption.WRITE,
          StandardOpenOption.DELETE_ON_CLOSE);
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  private void append(FileChannel file, ByteBuffer bytes) {
    try {
      while (bytes.hasRemaining()) {
        file.write(bytes);
      }
    } catch (IOException e) {
      throw noRoom(e);
    }
  }

  private PunctumException noRoom(IOException cause) {
    return new PunctumException(
        "Cannot unpack %s in %s: %s. Make room there, or save the file uncompressed."
            .formatted(
                PathNames.show(key.file()),
                System.getProperty("java.io.tmpdir"),
                cause.getMessage()),
        cause);
  }
}
