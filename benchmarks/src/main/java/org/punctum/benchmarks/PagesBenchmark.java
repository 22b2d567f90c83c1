package org.punctum.benchmarks;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Random;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.SparkSession;
import org.punctum.core.signal.ComplexSamples;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.Column;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.ListCursor;
import org.punctum.datasets.parquet.ParquetSource;
import org.punctum.datasets.parquet.TableFile;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.table.Columns;
import org.punctum.datasets.table.IntensityWriter;
import org.punctum.datasets.table.SignalSegment;
import org.punctum.datasets.table.SignalWriter;

/** Times the Parquet reader and writer on one core, beside raw floats in a file of no format. */
public final class PagesBenchmark {
  private static final int FRAME = 512 * 512;
  private static final int SHORT_ROW = 512;
  private static final int SIGNALS = 32;
  private static final int ROUNDS = 7;

  private final Configuration conf = new Configuration();
  private final Workbench bench;
  private final float[] frame = new float[FRAME];
  private final ByteBuffer raw = ByteBuffer.allocateDirect(1 << 18).order(ByteOrder.LITTLE_ENDIAN);

  private PagesBenchmark(Workbench bench) {
    this.bench = bench;
  }

  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      new PagesBenchmark(bench).run();
    }
  }

  private void run() {
    writeIntensities("frames", FRAME, false);
    writeIntensities("short", SHORT_ROW, false);
    writeIntensities("counts", FRAME, true);
    rewriteWithSpark();
    Workbench.heading("one 512×512 float signal", "ms", "over raw floats");
    double rawWrite = time(() -> writeRaw("output", 2 * SIGNALS));
    print("write 2 MiB, raw floats", rawWrite, rawWrite);
    print("write 2 MiB, rows of 262,144", time(() -> writeSignals(FRAME)), rawWrite);
    print("write 2 MiB, rows of 512", time(() -> writeSignals(SHORT_ROW)), rawWrite);
    writeRaw("raw", 4 * SIGNALS);
    double rawRead = time(this::readRaw);
    print("read 4 MiB, raw floats", rawRead, rawRead);
    print("read, rows of 262,144", time(() -> read("frames")), rawRead);
    print("read, rows of 512", time(() -> read("short")), rawRead);
    print("read, from Spark, snappy", time(() -> read("frames-snappy")), rawRead);
    print("read, from Spark, zstd", time(() -> read("frames-zstd")), rawRead);
    print("read, from Spark, counts in a dictionary", time(() -> read("counts-snappy")), rawRead);
  }

  private void writeIntensities(String name, int rowLength, boolean counts) {
    Random random = new Random(1);
    try (IntensityWriter writer =
        new IntensityWriter(conf, path(name), ColumnType.STRING, Precision.FLOAT)) {
      for (int row = 0; row < 4 * SIGNALS * (FRAME / rowLength); row++) {
        for (int i = 0; i < rowLength; i++) {
          frame[i] = counts ? (float) random.nextInt(1000) : random.nextFloat();
        }
        writer.write("s" + row / 4, row % 4 + 1, Shape.line(rowLength), Samples.of(frame));
      }
    }
  }

  private void rewriteWithSpark() {
    SparkSession spark =
        SparkSession.builder()
            .master("local[1]")
            .config("spark.ui.enabled", false)
            .config("spark.log.level", "ERROR")
            .config("spark.driver.host", "127.0.0.1")
            .config("spark.sql.files.maxPartitionBytes", "1g")
            .getOrCreate();
    for (String copy : new String[] {"frames-snappy", "frames-zstd", "counts-snappy"}) {
      String[] parts = copy.split("-", 2);
      spark
          .read()
          .parquet(path(parts[0]).toString())
          .write()
          .option("compression", parts[1])
          .parquet(path(copy).toString());
    }
    spark.stop();
  }

  private void writeSignals(int rowLength) {
    ComplexSamples values =
        new ComplexSamples(Samples.of(frame), Samples.of(frame)).slice(0, rowLength);
    try (SignalWriter writer =
        new SignalWriter(conf, path("output"), ColumnType.STRING, Precision.FLOAT, false)) {
      for (int row = 0; row < SIGNALS * (FRAME / rowLength); row++) {
        writer.write(new SignalSegment("s" + row, Shape.line(rowLength), 0, values, null));
      }
    }
  }

  private void read(String name) {
    long values = 0;
    for (TableFile file : TableFiles.list(conf, path(name))) {
      try (ParquetSource source = ParquetSource.open(conf, file)) {
        Column column = source.column(Columns.INTENSITY).orElseThrow();
        for (int group = 0; group < source.rowGroups(); group++) {
          try (ListCursor cursor = source.lists(group, column)) {
            for (long row = 0; row < source.rows(group); row++) {
              cursor.seek(row);
              values += cursor.read(Samples.of(frame), 0, FRAME);
            }
          }
        }
      }
    }
    if (values != 4L * SIGNALS * FRAME) {
      throw new IllegalStateException(name + " gave " + values + " values");
    }
  }

  private void writeRaw(String name, int frames) {
    Path file = Path.of(bench.path(name));
    int step = raw.capacity() / Float.BYTES;
    try (FileChannel channel =
        FileChannel.open(file, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE)) {
      for (int at = 0; at < frames * FRAME; at += step) {
        raw.clear().asFloatBuffer().put(frame, at % FRAME, step);
        channel.write(raw);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void readRaw() {
    int step = raw.capacity() / Float.BYTES;
    try (FileChannel channel = FileChannel.open(Path.of(bench.path("raw")))) {
      for (int at = 0; channel.read(raw.clear()) > 0; at += step) {
        raw.flip().asFloatBuffer().get(frame, at % FRAME, step);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns the median milliseconds a signal. */
  private double time(Runnable work) {
    return Workbench.median(
        ROUNDS,
        () -> {
          bench.delete("output");
          return 1000 * Workbench.seconds(work) / SIGNALS;
        });
  }

  private org.apache.hadoop.fs.Path path(String name) {
    return new org.apache.hadoop.fs.Path(Path.of(bench.path(name)).toUri());
  }

  private static void print(String what, double milliseconds, double peer) {
    Workbench.row(what, milliseconds, milliseconds / peer);
  }
}
