package org.punctum.datasets.parquet;

import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Paths;
import java.nio.file.StandardOpenOption;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/** Writes a new file. Local files bypass Hadoop, with its copies and checksum files. */
sealed interface FileOutput extends Closeable {
  /** Makes the missing folders, and fails if the file exists. */
  static FileOutput create(Configuration conf, Path path) throws IOException {
    Path qualified =
        path.toUri().getScheme() == null ? path.getFileSystem(conf).makeQualified(path) : path;
    if (!"file".equals(qualified.toUri().getScheme())) {
      return new Remote(qualified.getFileSystem(conf).create(qualified, false), new byte[64 << 10]);
    }
    java.nio.file.Path local = Paths.get(qualified.toUri().getPath());
    java.nio.file.Path folder = local.getParent();
    if (folder != null && !Files.isDirectory(folder)) {
      Files.createDirectories(folder);
    }
    return new Local(
        FileChannel.open(local, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE));
  }

  void write(List<ByteBuffer> pieces) throws IOException;

  record Local(FileChannel channel) implements FileOutput {
    /**
     * Linux caches a larger write in larger pages, which a virtual machine must often fetch from
     * its host first. That doubled the cost of writing.
     */
    private static final int ENOUGH_FOR_A_CALL = 128 << 10;

    @Override
    public void write(List<ByteBuffer> pieces) throws IOException {
      ByteBuffer[] all = pieces.toArray(new ByteBuffer[0]);
      for (int first = 0, end = 0; first < all.length; first = end) {
        long left = 0;
        while (end < all.length && left < ENOUGH_FOR_A_CALL) {
          left += all[end++].remaining();
        }
        while (left > 0) {
          left -= channel.write(all, first, end - first);
        }
      }
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }

  record Remote(OutputStream stream, byte[] scratch) implements FileOutput {
    @Override
    public void write(List<ByteBuffer> pieces) throws IOException {
      for (ByteBuffer piece : pieces) {
        while (piece.hasRemaining()) {
          int count = Math.min(piece.remaining(), scratch.length);
          piece.get(scratch, 0, count);
          stream.write(scratch, 0, count);
        }
      }
    }

    @Override
    public void close() throws IOException {
      stream.close();
    }
  }
}
