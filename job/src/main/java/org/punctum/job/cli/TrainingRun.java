package org.punctum.job.cli;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;

/** Runs the usual commands on a tiny table, for the launcher to learn which classes to share. */
final class TrainingRun {
  private TrainingRun() {}

  /** Takes an empty folder to work in. A command that fails only leaves fewer classes shared. */
  public static void main(String[] args) {
    PrintWriter silent = new PrintWriter(Writer.nullWriter());
    Cli cli = new Cli(silent, silent);
    for (List<String> command : commands(Path.of(args[0]))) {
      cli.run(command.toArray(String[]::new));
    }
    cli.stopSpark();
  }

  private static List<List<String>> commands(Path folder) {
    String table = folder.resolve("table").toString();
    String truth = folder.resolve("truth").toString();
    String result = folder.resolve("result").toString();
    return List.of(
        List.of("simulate", "--signals=2", "--shape=8x8", "--output", table, "--truth", truth),
        List.of("reconstruct", "--input", table, "--output", result),
        List.of("compare", "--result", result, "--truth", truth),
        List.of("inspect", result),
        List.of("report", "--result", result),
        List.of("--help"));
  }
}
