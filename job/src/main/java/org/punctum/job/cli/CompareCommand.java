package org.punctum.job.cli;

import java.util.Optional;
import java.util.concurrent.Callable;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.job.compare.CompareJob;
import org.punctum.job.compare.Comparison;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "compare",
    description = {
      "Measure a result's error against the true signals.",
      "A signal's NMSE is its squared error after the best global phase, over the truth's energy."
          + " The exit code is 1 if a true signal is missing, not comparable or over the limit."
    },
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  punctum compare --result result --truth truth",
      "  punctum compare --result result --truth truth.parquet --max-nmse 1e-10"
    })
final class CompareCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--result",
      required = true,
      paramLabel = "RESULT",
      description = "The output of reconstruct, or a signals table.")
  String result;

  @Option(
      names = "--truth",
      required = true,
      paramLabel = "TABLE",
      description = "The true signals, or another result.")
  String truth;

  @Option(
      names = "--max-nmse",
      paramLabel = "X",
      description = "Fail if any one signal's NMSE is above X.")
  double maxNmse = Double.POSITIVE_INFINITY;

  @Override
  public Integer call() {
    if (!(maxNmse >= 0)) {
      throw new UsageException(
          "--max-nmse is a ratio such as 1e-6, not decibels, so it cannot be " + maxNmse + ".");
    }
    Comparison comparison =
        CompareJob.run(cli.engine(), cli.path(result), cli.path(truth), maxNmse);
    comparison.report().forEach(cli.out()::println);
    cli.out().flush();
    Optional<String> failure = comparison.failure();
    if (failure.isPresent()) {
      throw new PunctumException(failure.get());
    }
    return ExitCode.DONE;
  }
}
