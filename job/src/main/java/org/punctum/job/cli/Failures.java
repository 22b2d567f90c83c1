package org.punctum.job.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.Syntax;
import org.punctum.job.engine.Causes;
import picocli.CommandLine;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/** Turns whatever went wrong, on the driver or in a task, into one message and an exit code. */
final class Failures {
  private Failures() {}

  static int report(Throwable failure, PrintWriter err, boolean verbose) {
    if (verbose) {
      failure.printStackTrace(err);
    }
    Optional<ParameterException> usage = Causes.find(failure, ParameterException.class);
    if (usage.isPresent()) {
      String command = usage.get().getCommandLine().getCommandSpec().qualifiedName();
      err.println("punctum: " + describe(usage.get()));
      err.println("See '" + command + " --help'.");
      return ExitCode.WRONG_USAGE;
    }
    // A name with a line end in it must not pose as a message of its own.
    err.println("punctum: " + describe(failure).replaceAll("\n(?! )", "\n  "));
    return Causes.find(failure, UsageException.class).isPresent()
        ? ExitCode.WRONG_USAGE
        : ExitCode.FAILED;
  }

  static String describe(ParameterException wrong) {
    if (wrong instanceof UnmatchedArgumentException unknown && !unknown.getUnmatched().isEmpty()) {
      return describeUnknown(unknown.getUnmatched().get(0), wrong.getCommandLine());
    }
    if (wrong.getArgSpec() instanceof OptionSpec option && wrong.getValue() != null) {
      Class<?> type = option.auxiliaryTypes()[0];
      if (type.isEnum()) {
        String choices =
            Arrays.stream(type.getEnumConstants())
                .map(choice -> choice.toString().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(", "));
        return option.longestName()
            + " must be one of "
            + choices
            + ", not '"
            + wrong.getValue()
            + "'.";
      }
    }
    return String.valueOf(wrong.getMessage())
        .replaceFirst("^Error: ", "")
        .replaceFirst("is not an? (int|long)$", "is not a whole number")
        .replaceFirst("is not a double$", "is not a number");
  }

  private static String describeUnknown(String argument, CommandLine command) {
    if (argument.startsWith("-")) {
      String option = argument.replaceFirst("=.*", "");
      List<String> known = new ArrayList<>(command.getCommandSpec().optionsMap().keySet());
      return "Unknown option " + option + "." + Spelling.suggest(option, known);
    }
    if (command.getSubcommands().isEmpty()) {
      return "Unexpected argument '" + argument + "'. Quote a value that has spaces or wildcards.";
    }
    return "Unknown command '"
        + argument
        + "'."
        + Spelling.suggest(argument, command.getSubcommands().keySet());
  }

  private static String describe(Throwable failure) {
    if (Causes.find(failure, OutOfMemoryError.class).isPresent()) {
      return "Out of memory. Raise PUNCTUM_MEMORY (on a cluster, spark.executor.memory), for"
          + " example PUNCTUM_MEMORY=8g.";
    }
    return Causes.find(failure, PunctumException.class)
        .map(known -> Syntax.OPTIONS.spell(known.getMessage()))
        .or(() -> Causes.find(failure, IOException.class).map(Failures::describeStorage))
        .orElseGet(
            () ->
                "Unexpected failure: "
                    + firstLine(Causes.root(failure).toString())
                    + ". Run again with --verbose for the details.");
  }

  private static String describeStorage(IOException fault) {
    return "Storage failed: "
        + firstLine(fault.getMessage() == null ? fault.toString() : fault.getMessage())
        + ". Check the path, its permissions and the free space, then run again.";
  }

  private static String firstLine(String text) {
    return text.lines().findFirst().orElse("");
  }
}
