package org.punctum.benchmarks;

import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;

/**
 * Times ingest with dark, flat, pixel mask and saturation beside h5py and NumPy on the same cores,
 * and measures its memory, for a file and for one a quarter as long. It needs Debian's {@code
 * bitshuffle} package, which gives h5py that filter.
 */
public final class IngestBenchmark {
  private static final int ROUNDS = 5;

  private enum Side {
    WARM,
    PEER,
    NEW_JVM
  }

  private final Workbench bench;

  private IngestBenchmark(Workbench bench) {
    this.bench = bench;
  }

  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      IngestBenchmark benchmark = new IngestBenchmark(bench);
      heading(
          "frames of 1024×1024 uint16",
          "Punctum, s",
          "peer, s",
          "speed over the peer",
          "whole command, speed over the peer",
          "live heap, MiB");
      for (int frames : List.of(1024, 256)) {
        benchmark.compare("gzip", frames);
        benchmark.compare("bitshuffle", frames);
      }
    }
  }

  private void compare(String codec, int frames) {
    peer("write", codec, Integer.toString(frames));
    Workbench.program("sync");
    long heap = LiveHeap.peakMebibytes(() -> ingest(Workbench::punctum));
    Map<Side, DoubleSupplier> sides = new EnumMap<>(Side.class);
    // A virtual machine writes faster to memory that was just freed, so the order would decide the
    // result. Each warm side therefore follows an untimed run of its own.
    sides.put(Side.WARM, () -> Workbench.median(1, () -> ingest(Workbench::punctum)));
    sides.put(Side.PEER, () -> Double.parseDouble(peer("time")));
    sides.put(Side.NEW_JVM, () -> ingest(IngestBenchmark::launch));
    Map<Side, Double> seconds = Workbench.mediansInTurn(ROUNDS, sides);
    double warm = seconds.getOrDefault(Side.WARM, Double.NaN);
    double peer = seconds.getOrDefault(Side.PEER, Double.NaN);
    double cold = seconds.getOrDefault(Side.NEW_JVM, Double.NaN);
    row(frames + ", " + codec, warm, peer, peer / warm, peer / cold, heap);
  }

  private double ingest(Consumer<String[]> punctum) {
    List<String> command = new ArrayList<>(List.of("ingest", "--input", bench.path("scan.h5")));
    command.addAll(List.of("--dark", bench.path("dark.npy"), "--flat", bench.path("flat.npy")));
    command.addAll(List.of("--output", bench.path("table")));

    double seconds = Workbench.seconds(() -> punctum.accept(command.toArray(String[]::new)));
    bench.delete("table");
    return seconds;
  }

  private static void launch(String[] args) {
    Workbench.launch("2g", args);
  }

  private String peer(String verb, String... arguments) {
    List<String> command =
        new ArrayList<>(List.of("-c", Workbench.script("ingest_peer.py"), verb, bench.path("")));
    command.addAll(List.of(arguments));
    return Workbench.program(Workbench.python(command.toArray(String[]::new)));
  }
}
