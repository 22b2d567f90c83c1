package org.punctum.testkit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Debian's Python, whose NumPy, h5py and tifffile share no code with our readers and writers. */
public final class Python {
  private static final String INTERPRETER = "/usr/bin/python3";

  private Python() {}

  /** Runs a script, which must succeed, and returns what it printed. Skips if it lacks a module. */
  public static String run(String script, Object... args) throws IOException, InterruptedException {
    if (!Files.isExecutable(Path.of(INTERPRETER))) {
      SharedFiles.skipUnlessRequired(INTERPRETER);
    }
    List<String> command = new ArrayList<>(List.of(INTERPRETER, "-X", "utf8", "-"));
    Arrays.stream(args).map(String::valueOf).forEach(command::add);
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    try (var in = process.getOutputStream()) {
      in.write(script.getBytes(UTF_8));
    }
    String output = new String(process.getInputStream().readAllBytes(), UTF_8).strip();
    if (output.contains("ModuleNotFoundError")) {
      SharedFiles.skipUnlessRequired(output.substring(output.indexOf("ModuleNotFoundError")));
    }
    assertEquals(0, process.waitFor(), output);
    return output;
  }
}
