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
    @Override
    public void write(List<ByteBuffer> pieces) throws IOException {
      ByteBuffer[] all = pieces.toArray(new ByteBuffer[0]);
      for (int first = 0; first < all.length; first++) {
        while (all[first].hasRemaining()) {
          channel.write(all, first, all.length - first);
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
