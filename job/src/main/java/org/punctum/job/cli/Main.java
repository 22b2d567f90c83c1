package org.punctum.job.cli;

import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;

/** The entry point for the launcher and for spark-submit. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Cli cli =
        new Cli(
            new PrintWriter(System.out, true, StandardCharsets.UTF_8),
            new PrintWriter(System.err, true, StandardCharsets.UTF_8));
    int exitCode = cli.run(args);
    cli.stopSpark();
    // YARN reads a call to exit as a failure, whatever the code.
    if (exitCode != ExitCode.DONE) {
      System.exit(exitCode);
    }
  }
}
