package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.punctum.job.inspect.Findings;
import org.punctum.job.inspect.Inspection;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "inspect",
    description = "Describe a detector file, a table or a result, and say what looks wrong.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  punctum inspect scan.h5",
      "  punctum inspect --json scan.h5 --dataset /entry/data/data",
      "  punctum inspect result"
    })
final class InspectCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Parameters(paramLabel = "FILE", description = "A file, a folder or a quoted glob.")
  String path;

  @Option(
      names = "--dataset",
      paramLabel = "PATH",
      description = "The array to describe, in a file that has several.")
  @Nullable String dataset;

  @Mixin TableOptions table;

  @Option(names = "--json", description = "Print one JSON object.")
  boolean json;

  @Override
  public Integer call() {
    Findings findings = Inspection.of(cli.engine(), cli.path(path), dataset, table.layout());
    cli.out().println(json ? findings.json() : findings.text());
    cli.out().flush();
    findings.requireComplete();
    return ExitCode.DONE;
  }
}
