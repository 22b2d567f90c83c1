package org.punctum.datasets.parquet;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Paths;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.Path;

/** Reads a file at any position. Local files bypass Hadoop, with its copies and checksum files. */
abstract sealed class FileBytes implements AutoCloseable {
  private final TableFile file;

  private FileBytes(TableFile file) {
    this.file = file;
  }

  static FileBytes open(Configuration conf, TableFile file) {
    Path path = file.hadoopPath();
    try {
      return "file".equals(path.toUri().getScheme())
          ? new Local(file, FileChannel.open(Paths.get(path.toUri().getPath())))
          : new Remote(file, path.getFileSystem(conf).open(path));
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  TableFile file() {
    return file;
  }

  /** Fills what remains of the target. */
  final void read(long position, ByteBuffer target) {
    try {
      readFully(position, target);
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  final ByteBuffer read(long position, int length) {
    ByteBuffer bytes = Buffers.allocate(length);
    read(position, bytes);
    return bytes.flip();
  }

  @Override
  public final void close() {
    try {
      release();
    } catch (IOException e) {
      throw failure(file, e);
    }
  }

  /** Returns a buffer that suits this storage, for reading through so many bytes. */
  abstract ByteBuffer bufferFor(long bytes);

  /** Returns how much to read at a new position, where perhaps only a header is wanted. */
  abstract int probeBytes();

  abstract void readFully(long position, ByteBuffer target) throws IOException;

  abstract void release() throws IOException;

  private static UnreadableFile failure(TableFile file, IOException cause) {
    String problem = String.valueOf(cause.getMessage());
    if (cause instanceof NoSuchFileException || cause instanceof FileNotFoundException) {
      problem = "it is no longer there. Run again once the table has stopped changing.";
    } else if (cause instanceof EOFException) {
      problem = "it has become shorter. Run again once the table has stopped changing.";
    } else if (cause instanceof AccessDeniedException) {
      problem = "permission denied.";
    }
    return UnreadableFile.storage(file.path(), problem, cause);
  }

  private static final class Local extends FileBytes {
    private static final int PROBE_BYTES = 16 << 10;

    private final FileChannel channel;

    Local(TableFile file, FileChannel channel) {
      super(file);
      this.channel = channel;
    }

    @Override
    ByteBuffer bufferFor(long bytes) {
      return bytes <= PROBE_BYTES ? Buffers.allocate((int) bytes) : Buffers.borrow();
    }

    @Override
    int probeBytes() {
      return PROBE_BYTES;
    }

    @Override
    void readFully(long position, ByteBuffer target) throws IOException {
      long origin = position - target.position();
      while (target.hasRemaining()) {
        if (channel.read(target, origin + target.position()) < 0) {
          throw new EOFException();
        }
      }
    }

    @Override
    void release() throws IOException {
      channel.close();
    }
  }

  private static final class Remote extends FileBytes {
    /** Each read may be a request of its own to an object store. */
    private static final int REQUEST_BYTES = 4 << 20;

    private final FSDataInputStream stream;

    Remote(TableFile file, FSDataInputStream stream) {
      super(file);
      this.stream = stream;
    }

    @Override
    ByteBuffer bufferFor(long bytes) {
      return Buffers.allocate((int) Math.min(bytes, REQUEST_BYTES));
    }

    @Override
    int probeBytes() {
      return 64 << 10;
    }

    @Override
    void readFully(long position, ByteBuffer target) throws IOException {
      // A positioned read would seek back afterwards, and so reopen the connection.
      stream.seek(position);
      stream.readFully(
          target.array(), target.arrayOffset() + target.position(), target.remaining());
      target.position(target.limit());
    }

    @Override
    void release() throws IOException {
      stream.close();
    }
  }
}
