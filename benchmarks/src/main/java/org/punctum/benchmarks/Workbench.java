package org.punctum.benchmarks;

import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.stream.DoubleStream;
import org.apache.hadoop.fs.FileUtil;
import org.punctum.job.cli.Cli;

/** A scratch folder, and the command line run inside this JVM so that start-up is paid once. */
final class Workbench implements AutoCloseable {
  static final int ROUNDS = 3;

  private final Path folder;

  Workbench() throws IOException {
    folder = Files.createTempDirectory("punctum-benchmark");
  }

  static Path checkout() {
    return Path.of(System.getProperty("punctum.root", ".")).toAbsolutePath().normalize();
  }

  String path(String name) {
    return folder.resolve(name).toString();
  }

  /** Simulates noisy float frames, and waits for the disk so that no later timing does. */
  String simulate(String name, long signals, String shape) {
    punctum(
        "simulate",
        "--signals",
        signals,
        "--shape",
        shape,
        "--photons",
        10000,
        "--output",
        path(name));
    program("sync");
    return path(name);
  }

  /**
   * Writes an HDF5 file of uint16 counts, with the codec "plain" or "bitshuffle", and waits for the
   * disk.
   */
  String detectorScan(int signals, int side, String codec) {
    program(
        python("-c", script("detector_scan.py"), path("scan.h5"), "" + signals, "" + side, codec));
    program("sync");
    return path("scan.h5");
  }

  /** Returns the seconds of one reconstruction, from listing the table to the published result. */
  double reconstruct(String table, String... options) {
    Object[] fixed = {"reconstruct", "--input", table, "--output", path("result")};
    Object[] args = Arrays.copyOf(fixed, fixed.length + options.length);
    System.arraycopy(options, 0, args, fixed.length, options.length);
    double seconds = seconds(() -> punctum(args));
    delete("result");
    return seconds;
  }

  void delete(String name) {
    FileUtil.fullyDelete(folder.resolve(name).toFile());
  }

  static void punctum(Object... args) {
    StringWriter said = new StringWriter();
    PrintWriter out = new PrintWriter(said);
    String[] words = Arrays.stream(args).map(String::valueOf).toArray(String[]::new);
    if (new Cli(out, out).run(words) != 0) {
      throw new IllegalStateException(String.join(" ", words) + " failed: " + said);
    }
  }

  /** Runs the launcher with a heap such as "2g", and returns what it printed. */
  static String launch(String heap, String... args) {
    List<String> command = new ArrayList<>(List.of(args));
    command.add(0, checkout().resolve("punctum").toString());
    ProcessBuilder launcher = new ProcessBuilder(command);
    launcher.environment().put("PUNCTUM_MEMORY", heap);
    return program(launcher);
  }

  /**
   * Prepares a new JVM on this class path. The arguments are its options, then a class and its own.
   */
  static ProcessBuilder java(String... args) {
    List<String> command = new ArrayList<>();
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.add("@" + checkout().resolve("conf/jvm.options"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(List.of(args));
    return new ProcessBuilder(command);
  }

  /** Prepares Debian's Python for a peer that has a process on every core. */
  static ProcessBuilder python(String... args) {
    List<String> command = new ArrayList<>(List.of(args));
    command.add(0, "/usr/bin/python3");
    ProcessBuilder python = new ProcessBuilder(command);
    // Some machines pin OpenBLAS to an old kernel, and a filter's own threads would compete with
    // the processes. Both would slow the peer unfairly.
    python.environment().keySet().removeIf(name -> name.startsWith("OPENBLAS_"));
    python.environment().put("OMP_NUM_THREADS", "1");
    python.environment().put("PYTHONDONTWRITEBYTECODE", "1");
    return python;
  }

  /** Returns the text of a script that lies beside the benchmarks. */
  static String script(String name) {
    try (InputStream source = Workbench.class.getResourceAsStream(name)) {
      return new String(source.readAllBytes(), StandardCharsets.UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Runs another program and returns what it printed. */
  static String program(String... command) {
    return program(new ProcessBuilder(command));
  }

  static String program(ProcessBuilder builder) {
    try {
      Process process = builder.redirectError(ProcessBuilder.Redirect.INHERIT).start();
      String printed = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
      if (process.onExit().join().exitValue() != 0) {
        throw new IllegalStateException(builder.command().get(0) + " failed: " + printed);
      }
      return printed.strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (System.nanoTime() - start) / 1e9;
  }

  /** Returns the median of {@link #ROUNDS} measurements, after one that warms up. */
  static double median(DoubleSupplier measurement) {
    return median(ROUNDS, measurement);
  }

  static double median(int rounds, DoubleSupplier measurement) {
    return middle(DoubleStream.generate(measurement).limit(1L + rounds).skip(1).boxed().toList());
  }

  /** Returns each one's median. They take turns, so that a slow spell of the machine hits all. */
  static <K> Map<K, Double> mediansInTurn(int rounds, Map<K, DoubleSupplier> measurements) {
    Map<K, List<Double>> values = new LinkedHashMap<>();
    for (int round = 0; round < rounds; round++) {
      measurements.forEach(
          (name, one) ->
              values.computeIfAbsent(name, first -> new ArrayList<>()).add(one.getAsDouble()));
    }
    Map<K, Double> medians = new LinkedHashMap<>();
    values.forEach((name, all) -> medians.put(name, middle(all)));
    return medians;
  }

  /**
   * Repeats a short measurement for long enough that the compiler finishes, and takes the least.
   */
  static double least(Duration span, DoubleSupplier measurement) {
    double least = Double.POSITIVE_INFINITY;
    for (long begun = System.nanoTime(); System.nanoTime() - begun < span.toNanos(); ) {
      least = Math.min(least, measurement.getAsDouble());
    }
    return least;
  }

  private static double middle(List<Double> values) {
    return values.stream().sorted().toList().get(values.size() / 2);
  }

  static void heading(String... columns) {
    System.out.println();
    row((Object[]) columns);
    System.out.println("|---".repeat(columns.length) + "|");
  }

  /** Prints a row of a Markdown table, with doubles to two decimals. */
  static void row(Object... cells) {
    List<String> texts =
        Arrays.stream(cells)
            .map(c -> c instanceof Double d ? String.format(Locale.ROOT, "%.2f", d) : c.toString())
            .toList();
    System.out.println("| " + String.join(" | ", texts) + " |");
  }

  @Override
  public void close() {
    FileUtil.fullyDelete(folder.toFile());
  }
}
