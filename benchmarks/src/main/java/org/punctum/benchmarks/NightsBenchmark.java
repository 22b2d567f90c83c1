package org.punctum.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.punctum;
import static org.punctum.benchmarks.Workbench.row;
import static org.punctum.benchmarks.Workbench.seconds;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.parquet.ColumnType;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.table.IntensityWriter;
import org.punctum.job.cli.Main;

/**
 * What a night costs on an old result, beside the same night on a young one. A night brings one
 * file with one tiny signal, so that nothing hides the bookkeeping. The arguments, if any, are the
 * number of nights and the number of files.
 */
public final class NightsBenchmark {
  private static final Configuration HADOOP = new Configuration();
  private static final Shape SHAPE = new Shape(8, 8);
  private static final int FILES_A_FOLDER = 1000;
  private static final int YOUNG_NIGHTS = 10;
  private static final int ROUNDS = 3;

  private NightsBenchmark() {}

  public static void main(String[] args) throws IOException {
    int nights = args.length > 0 ? Integer.parseInt(args[0]) : 1000;
    int files = args.length > 1 ? Integer.parseInt(args[1]) : 100_000;
    heading("input", "result", "s in a new JVM", "s in a warm one", "s to list the input", "files");
    for (boolean table : List.of(true, false)) {
      try (Workbench bench = new Workbench()) {
        Map<String, Archive> archives = new LinkedHashMap<>();
        archives.put(YOUNG_NIGHTS + " nights", new Archive(bench, "a", table).age(YOUNG_NIGHTS, 1));
        archives.put(nights + " nights", new Archive(bench, "b", table).age(nights, 1));
        archives.put(files + " files", new Archive(bench, "c", table).age(1, files));
        Workbench.program("sync");
        compare(table ? "table" : "NPY files", archives);
      }
    }
    forcing();
  }

  private static void compare(String input, Map<String, Archive> archives) {
    Map<String, DoubleSupplier> times = new LinkedHashMap<>();
    archives.forEach(
        (name, archive) -> {
          times.put(name + " new", archive::nightInNewJvm);
          times.put(name + " warm", archive::night);
          times.put(name + " list", archive::listing);
        });
    Iterator<Double> medians = Workbench.mediansInTurn(ROUNDS, times).values().iterator();
    archives.forEach(
        (name, archive) ->
            row(
                input,
                name,
                medians.next(),
                medians.next(),
                medians.next(),
                archive.resultFiles()));
  }

  /** The second kind of run forces its files to storage, and the third takes checksums too. */
  private static void forcing() throws IOException {
    heading("128 signals of 512×512", "s");
    try (Workbench bench = new Workbench()) {
      String table = bench.simulate("frames", 128, "512x512");
      String tiny = bench.simulate("tiny", 1, "8x8");
      Map<String, DoubleSupplier> times = new LinkedHashMap<>();
      times.put("a first run", () -> bench.reconstruct(table));
      times.put(
          "--overwrite",
          () -> {
            punctum("reconstruct", "--input", tiny, "--output", bench.path("result"));
            return bench.reconstruct(table, "--overwrite");
          });
      times.put("--incremental", () -> bench.reconstruct(table, "--incremental"));
      Workbench.mediansInTurn(1, times);
      Workbench.mediansInTurn(ROUNDS, times).forEach(Workbench::row);
    }
  }

  /** A growing input with its result. */
  private static final class Archive {
    private final Path input;
    private final Path result;
    private final boolean table;
    private int files;

    Archive(Workbench bench, String name, boolean table) {
      input = Path.of(bench.path(name));
      result = Path.of(bench.path(name + "-result"));
      this.table = table;
    }

    Archive age(int nights, int filesANight) {
      for (int night = 0; night < nights; night++) {
        for (int file = 1; file < filesANight; file++) {
          deliver();
        }
        night();
      }
      return this;
    }

    double night() {
      deliver();
      return seconds(() -> punctum(command().toArray()));
    }

    double nightInNewJvm() {
      deliver();
      List<String> args = new ArrayList<>(List.of("-Xmx2g", Main.class.getName()));
      args.addAll(command());
      return seconds(() -> Workbench.program(Workbench.java(args.toArray(String[]::new))));
    }

    double listing() {
      return seconds(() -> TableFiles.list(HADOOP, hadoopPath(input), file -> true));
    }

    long resultFiles() {
      try (Stream<Path> all = Files.walk(result)) {
        return all.filter(Files::isRegularFile).count();
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }

    private List<String> command() {
      return List.of(
          "reconstruct",
          "--input=" + input,
          "--output=" + result,
          "--optics=reference",
          "--phase-steps=0,90,180,270",
          "--incremental");
    }

    private void deliver() {
      String name = "scan" + files;
      try {
        Path folder = Files.createDirectories(input.resolve("" + files++ / FILES_A_FOLDER));
        if (table) {
          writeTable(folder.resolve(name + ".parquet"), name);
        } else {
          writeNpy(folder.resolve(name + ".npy"));
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }

  private static void writeTable(Path file, String id) {
    try (IntensityWriter writer =
        new IntensityWriter(HADOOP, hadoopPath(file), ColumnType.STRING, Precision.FLOAT)) {
      for (int mask = 0; mask < 4; mask++) {
        writer.write(id, mask + 1, SHAPE, Samples.of(frame(mask)));
      }
    }
  }

  private static void writeNpy(Path file) throws IOException {
    String header = "{'descr': '<f4', 'fortran_order': False, 'shape': (4, 8, 8)}";
    ByteBuffer npy = ByteBuffer.allocate(128 + 4 * 64 * Float.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    npy.put("\u0093NUMPY\1\0v\0%-117s\n".formatted(header).getBytes(ISO_8859_1));
    for (int mask = 0; mask < 4; mask++) {
      for (float value : frame(mask)) {
        npy.putFloat(value);
      }
    }
    Files.write(file, npy.array());
  }

  /** Returns |x + exp(iδ)|² of a real ramp x. */
  private static float[] frame(int mask) {
    float[] frame = new float[(int) SHAPE.pixels()];
    for (int x = 0; x < frame.length; x++) {
      frame[x] = (float) (1 + x * x + 2 * x * Math.cos(mask * Math.PI / 2));
    }
    return frame;
  }

  private static org.apache.hadoop.fs.Path hadoopPath(Path path) {
    return new org.apache.hadoop.fs.Path(path.toUri());
  }
}
