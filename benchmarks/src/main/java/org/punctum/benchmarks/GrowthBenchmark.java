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
import java.util.stream.LongStream;
import org.punctum.job.engine.Engine;

/**
 * Time and memory for a detector file of the usual size and of ten times that, which needs 20 GiB
 * of disk. The larger file may not fit the page cache, so each time is given beside that of copying
 * the same bytes.
 */
public final class GrowthBenchmark {
  private static final long PART_BYTES = 1 << 28;

  private GrowthBenchmark() {}

  public static void main(String[] args) throws IOException {
    heading("signals of 512×512", "s", "ms a signal", "s to only copy the bytes", "live heap, MiB");
    // Both run on Spark, although the first is small enough for the driver.
    System.setProperty(Engine.DRIVER_TASKS_KEY, "false");
    try (Workbench bench = new Workbench()) {
      for (int signals : List.of(512, 5120)) {
        String scan = bench.detectorScan(signals, 512, "plain");
        long heap = LiveHeap.peakMebibytes(() -> bench.reconstruct(scan));
        double seconds = bench.reconstruct(scan);
        row(signals, seconds, 1000 * seconds / signals, copyBytes(bench, scan), heap);
        bench.delete("scan.h5");
      }
    }
  }

  /** Copies the file on all cores. A reconstruction writes as many bytes as it reads. */
  private static double copyBytes(Workbench bench, String scan) throws IOException {
    Path target = Files.createDirectory(Path.of(bench.path("copy")));
    long parts = Files.size(Path.of(scan)) / PART_BYTES + 1;
    double seconds =
        Workbench.seconds(
            () ->
                LongStream.range(0, parts)
                    .parallel()
                    .forEach(
                        part -> copy(Path.of(scan), part * PART_BYTES, target.resolve("" + part))));
    bench.delete("copy");
    return seconds;
  }

  private static void copy(Path from, long start, Path to) {
    ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 19);
    try (FileChannel in = FileChannel.open(from).position(start);
        FileChannel out =
            FileChannel.open(to, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      while (in.position() < start + PART_BYTES && in.read(buffer.clear()) > 0) {
        out.write(buffer.flip());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
