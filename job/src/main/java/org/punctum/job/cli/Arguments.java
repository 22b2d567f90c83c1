package org.punctum.job.cli;

import java.util.List;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.ParameterException;

/** Reads a command's options for a caller that is not the command line. */
final class Arguments {
  private Arguments() {}

  /** Fills in and returns {@code options}, or throws a {@link UsageException}. */
  static <T> T parse(T options, List<String> arguments) {
    try {
      new CommandLine(options)
          .setCaseInsensitiveEnumValuesAllowed(true)
          .setExpandAtFiles(false)
          .parseArgs(arguments.toArray(String[]::new));
      return options;
    } catch (ParameterException wrong) {
      throw new UsageException(Failures.describe(wrong));
    }
  }
}
