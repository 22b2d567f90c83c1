package org.punctum.job.source;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.CRC32;
import java.util.zip.CRC32C;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.LocalFileSystem;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Progress;
import org.punctum.job.engine.SharedHadoop;
import org.punctum.job.engine.Splitter;

/**
 * Checksums of whole files, of 64 bits: CRC-32C beside CRC-32, which processors compute as fast as
 * they read. Results store them, so they must not change.
 */
final class Checksums {
  private static final long PIECE_BYTES = 1 << 28;
  private static final int BUFFER_BYTES = 1 << 18;

  /** Summing so many bytes takes about as long as solving one value. */
  private static final long BYTES_PER_COST = 16;

  private record Piece(TableFile file, long start) implements Serializable {
    long length() {
      return Math.min(PIECE_BYTES, file.length() - start);
    }
  }

  private record Sum(String path, long value, boolean valid) implements Serializable {}

  private Checksums() {}

  /**
   * Returns the checksums by path. A file has none if it cannot be read, or is no longer as it was
   * listed.
   */
  static Map<String, String> of(Engine engine, Collection<TableFile> files) {
    if (files.isEmpty()) {
      return Map.of();
    }
    List<Piece> pieces = new ArrayList<>();
    for (TableFile file : files) {
      for (long start = 0; start == 0 || start < file.length(); start += PIECE_BYTES) {
        pieces.add(new Piece(file, start));
      }
    }
    SharedHadoop hadoop = engine.sharedHadoop();
    Map<String, Long> totals = new HashMap<>();
    Set<String> invalid = new HashSet<>();
    try (Progress unused = engine.progress("Taking checksums")) {
      for (Sum sum :
          Splitter.of(engine)
              .spread(pieces, piece -> Splitter.GROUP_COST + piece.length() / BYTES_PER_COST)
              .map(piece -> sum(hadoop.get(), piece))
              .collect()) {
        totals.merge(sum.path(), sum.value(), Long::sum);
        if (!sum.valid()) {
          invalid.add(sum.path());
        }
      }
    }
    totals.keySet().removeAll(invalid);
    Map<String, String> checksums = new HashMap<>();
    totals.forEach((path, total) -> checksums.put(path, HexFormat.of().toHexDigits(total)));
    return checksums;
  }

  private static Sum sum(Configuration conf, Piece piece) {
    TableFile file = piece.file();
    try {
      FileSystem any = file.hadoopPath().getFileSystem(conf);
      FileSystem files = any instanceof LocalFileSystem local ? local.getRaw() : any;
      if (files.getFileStatus(file.hadoopPath()).isDirectory()) {
        long value = piece.start() == 0 ? ofFolder(files, file.hadoopPath()) : 0;
        return new Sum(file.path(), value, true);
      }
      long value = ofBytes(files, file.hadoopPath(), piece.start(), piece.length());
      FileStatus after = files.getFileStatus(file.hadoopPath());
      return new Sum(
          file.path(),
          // An odd factor for each place, so that pieces cannot change places unnoticed.
          value * (2 * (piece.start() / PIECE_BYTES) + 1),
          after.getLen() == file.length() && after.getModificationTime() == file.modified());
    } catch (IOException e) {
      return new Sum(file.path(), 0, false);
    }
  }

  /** A folder that counts as one file, such as a Zarr store. */
  private static long ofFolder(FileSystem files, Path folder) throws IOException {
    FileStatus[] entries = files.listStatus(folder);
    Arrays.sort(entries, Comparator.comparing(entry -> entry.getPath().getName()));
    long sum = 0;
    for (FileStatus entry : entries) {
      long value =
          entry.isDirectory()
              ? ofFolder(files, entry.getPath())
              : ofBytes(files, entry.getPath(), 0, entry.getLen());
      sum = FrameIndex.fingerprint(sum + "/" + entry.getPath().getName() + "/" + value);
    }
    return sum;
  }

  private static long ofBytes(FileSystem files, Path file, long start, long length)
      throws IOException {
    CRC32C high = new CRC32C();
    CRC32 low = new CRC32();
    byte[] buffer = new byte[(int) Math.min(BUFFER_BYTES, length)];
    try (FSDataInputStream in = files.open(file)) {
      in.seek(start);
      for (long left = length; left > 0; left -= buffer.length) {
        int count = (int) Math.min(buffer.length, left);
        in.readFully(buffer, 0, count);
        high.update(buffer, 0, count);
        low.update(buffer, 0, count);
      }
    }
    return high.getValue() << Integer.SIZE | low.getValue();
  }
}
