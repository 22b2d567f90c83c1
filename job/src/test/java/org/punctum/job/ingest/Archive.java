package org.punctum.job.ingest;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Matcher;
import org.punctum.job.cli.Commands;
import org.punctum.job.cli.Commands.Outcome;
import org.punctum.testkit.DuckDb;
import org.punctum.testkit.Python;

/** A folder of detector files written by Python, and the table that is ingested from it. */
record Archive(Path folder) {
  private static final String PRELUDE =
      """
      import os, sys, h5py, tifffile, numpy as np
      os.chdir(sys.argv[1])
      def flat(*values, dtype='u2'):
          return np.array(values, dtype).reshape(-1, 1, 1) * np.ones((5, 6), dtype)
      """;

  /** Runs Python in the folder. {@code flat(1, 2)} gives two 5×6 frames of those values. */
  String python(String script) throws IOException, InterruptedException {
    return Python.run(PRELUDE + script, folder);
  }

  /** Writes a 2×3 NPY frame of one value. */
  void frame(String name, int value) throws IOException {
    array(name, value, 1, 2, 3);
  }

  void array(String name, int value, int frames, int height, int width) throws IOException {
    String header =
        "{'descr': '|u1', 'fortran_order': False, 'shape': (%s%s, %s), }\n"
            .formatted(frames == 1 ? "" : frames + ", ", height, width);
    String bytes =
        "\u0093NUMPY\1\0"
            + (char) header.length()
            + "\0"
            + header
            + String.valueOf((char) value).repeat(frames * height * width);
    Files.createDirectories(folder.resolve(name).getParent());
    Files.write(folder.resolve(name), bytes.getBytes(ISO_8859_1));
  }

  Path table() {
    return folder.resolve("table");
  }

  /** Runs ingest. A leading {@code @} in an argument stands for the folder. */
  Outcome ingest(String arguments) {
    return Commands.run("ingest", "--output", table(), words(arguments));
  }

  /** Returns what a dry run of reconstruct prints, when it is to find the phase steps itself. */
  String previewAutoSteps(String arguments) {
    String flags = " --optics reference --phase-steps auto --dry-run --output @result";
    return Commands.run("reconstruct", words(arguments + flags)).expect(0).out();
  }

  private List<String> words(String arguments) {
    return Arrays.stream(arguments.split(" "))
        .map(word -> word.replaceFirst("^@", Matcher.quoteReplacement(folder + "/")))
        .toList();
  }

  /** Returns each signal's id and the first value of each of its masks, as DuckDB reads them. */
  Map<String, String> signals() {
    Map<String, String> signals = new TreeMap<>();
    DuckDb.query(
            "select signal_id, string_agg(printf('%g', intensity[1]), ' ' order by mask) as masks from "
                + rows()
                + " where \"offset\" = 0 group by 1")
        .forEach(row -> signals.put((String) row.get("signal_id"), (String) row.get("masks")));
    return signals;
  }

  /** Returns the SQL that reads the table. DuckDB would take a bracket for part of a glob. */
  String rows() {
    return DuckDb.table(table()).replace("[", "[[]");
  }

  /** Returns all values, by signal, mask and place. */
  double[] values() {
    return DuckDb.query("select intensity from " + rows() + " order by signal_id, mask, \"offset\"")
        .stream()
        .flatMap(row -> ((List<?>) row.get("intensity")).stream())
        .mapToDouble(value -> ((Number) value).doubleValue())
        .toArray();
  }

  /** Returns the big-endian doubles that Python left in a file. */
  double[] doubles(String name) throws IOException {
    byte[] bytes = Files.readAllBytes(folder.resolve(name));
    double[] values = new double[bytes.length / Double.BYTES];
    ByteBuffer.wrap(bytes).asDoubleBuffer().get(values);
    return values;
  }
}
