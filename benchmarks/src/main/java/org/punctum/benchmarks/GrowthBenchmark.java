package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Stream;

/**
 * Time and memory at the usual size and at ten times that, which needs 32 GiB of disk. The larger
 * table may not fit the page cache, so each time stands beside that of moving the same bytes.
 */
public final class GrowthBenchmark {
  private GrowthBenchmark() {}

  public static void main(String[] args) throws IOException {
    heading("signals of 512×512", "s", "ms a signal", "s to only move the bytes", "live heap, MiB");
    try (Workbench bench = new Workbench()) {
      for (int signals : List.of(512, 5120)) {
        String table = bench.simulate("frames", signals, "512x512");
        long heap = LiveHeap.peakMebibytes(() -> bench.reconstruct(table));
        double seconds = bench.reconstruct(table);
        row(signals, seconds, 1000 * seconds / signals, moveBytes(bench, table), heap);
        bench.delete("frames");
      }
    }
  }

  /** Reads every file on all cores and writes half of it, as a reconstruction does. */
  private static double moveBytes(Workbench bench, String table) throws IOException {
    Path target = Files.createDirectory(Path.of(bench.path("moved")));
    try (Stream<Path> listed = Files.list(Path.of(table))) {
      List<Path> files = listed.filter(Files::isRegularFile).toList();
      return Workbench.seconds(
          () ->
              files.parallelStream()
                  .forEach(file -> move(file, target.resolve(file.getFileName()))));
    } finally {
      bench.delete("moved");
    }
  }

  private static void move(Path from, Path to) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 19);
    try (FileChannel in = FileChannel.open(from);
        FileChannel out =
            FileChannel.open(to, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      while (in.read(buffer.clear()) > 0) {
        out.write(buffer.limit(buffer.position() / 2).position(0));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
