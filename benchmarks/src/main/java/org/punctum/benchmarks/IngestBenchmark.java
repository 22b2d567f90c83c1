package org.punctum.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.punctum.benchmarks.Workbench.heading;
import static org.punctum.benchmarks.Workbench.row;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Times ingest with dark, flat, pixel mask and saturation beside h5py and NumPy on the same cores,
 * and measures its memory for a file and for one four times as long. It needs Debian's {@code
 * bitshuffle} package, which gives h5py that filter.
 */
public final class IngestBenchmark {
  private static final int FRAMES = 256;

  private final Workbench bench;
  private final String script;

  private IngestBenchmark(Workbench bench) throws IOException {
    this.bench = bench;
    try (InputStream source = IngestBenchmark.class.getResourceAsStream("ingest_peer.py")) {
      script = new String(source.readAllBytes(), UTF_8);
    }
  }

  public static void main(String[] args) throws IOException {
    try (Workbench bench = new Workbench()) {
      IngestBenchmark benchmark = new IngestBenchmark(bench);
      heading(
          FRAMES + " frames of 1024×1024 uint16",
          "Punctum, s",
          "peer, s",
          "speed over the peer",
          "peer writing nothing, s");
      benchmark.compare("gzip");
      benchmark.compare("bitshuffle");
      heading("bitshuffle frames", "live heap, MiB");
      for (int frames : List.of(FRAMES / 2, 2 * FRAMES)) {
        benchmark.peer("write", "bitshuffle", Integer.toString(frames));
        row(
            frames,
            LiveHeap.peakMebibytes(
                () ->
                    IntStream.range(0, 2 * FRAMES / frames).forEach(round -> benchmark.ingest())));
      }
    }
  }

  /** The two take turns, so that both meet the same disk and the same neighbours. */
  private void compare(String codec) {
    peer("write", codec, Integer.toString(FRAMES));
    ingest();
    double[][] seconds = new double[3][Workbench.ROUNDS];
    for (int round = 0; round < Workbench.ROUNDS; round++) {
      seconds[0][round] = ingest();
      String[] peer = peer("time").split(" ", -1);
      seconds[1][round] = Double.parseDouble(peer[0]);
      seconds[2][round] = Double.parseDouble(peer[1]);
    }
    double[] medians =
        Arrays.stream(seconds)
            .mapToDouble(times -> Arrays.stream(times).sorted().toArray()[times.length / 2])
            .toArray();
    row(codec, medians[0], medians[1], medians[1] / medians[0], medians[2]);
  }

  private double ingest() {
    Object[] command = {
      "ingest",
      "--input",
      bench.path("scan.h5"),
      "--dark",
      bench.path("dark.npy"),
      "--flat",
      bench.path("flat.npy"),
      "--output",
      bench.path("table")
    };
    double seconds = Workbench.seconds(() -> Workbench.punctum(command));
    bench.delete("table");
    return seconds;
  }

  private String peer(String verb, String... arguments) {
    List<String> command =
        new ArrayList<>(List.of("/usr/bin/python3", "-c", script, verb, bench.path("")));
    command.addAll(List.of(arguments));
    return Workbench.program(new ProcessBuilder(command));
  }
}
