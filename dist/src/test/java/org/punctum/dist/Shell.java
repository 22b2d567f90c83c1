package org.punctum.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Runs shell commands in a folder, as a user would type them. */
record Shell(Path folder, Map<String, String> environment) {
  record Outcome(int exitCode, String out, String err) {
    Outcome expect(int expected) {
      assertThat(exitCode).as("exit code, after\n%s\n%s", out, err).isEqualTo(expected);
      return this;
    }
  }

  /** Uses the Java that runs the tests, and keeps class archives out of the user's cache. */
  static Shell in(Path folder) {
    return new Shell(
        folder, Map.of("JAVA_HOME", System.getProperty("java.home"), "PUNCTUM_CACHE", "off"));
  }

  Shell with(String variable, Object value) {
    Map<String, String> more = new HashMap<>(environment);
    more.put(variable, value.toString());
    return new Shell(folder, more);
  }

  /** Runs a script that must succeed, and returns its standard output. */
  String ok(String script) {
    return run(script).expect(0).out();
  }

  Outcome run(String script) {
    try {
      Path out = Files.createTempFile(folder, ".out", "");
      Path err = Files.createTempFile(folder, ".err", "");
      ProcessBuilder builder = new ProcessBuilder("/bin/sh", "-ec", script);
      builder.environment().keySet().removeIf(name -> name.startsWith("PUNCTUM_"));
      builder.environment().putAll(environment);
      builder.directory(folder.toFile()).redirectOutput(out.toFile()).redirectError(err.toFile());
      Process process = builder.start();
      if (!process.waitFor(10, TimeUnit.MINUTES)) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
        throw new AssertionError("timed out: " + script);
      }
      return new Outcome(process.exitValue(), Files.readString(out), Files.readString(err));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new IllegalStateException(e);
    }
  }
}
