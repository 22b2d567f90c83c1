package org.punctum.job.cli;

import java.io.PrintWriter;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Version;
import org.punctum.datasets.text.Printable;
import org.punctum.job.engine.Engine;
import org.punctum.job.engine.Locations;
import org.punctum.job.engine.Logs;
import org.punctum.job.engine.Progress;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code punctum} command: what its subcommands share, and how one of them is run. */
@Command(
    name = "punctum",
    description = "Turns intensity-only detector frames back into complex images.",
    footer = {
      "%nExamples:",
      "  punctum demo",
      "  punctum simulate --signals 8 --shape 256x256 --output frames --truth truth",
      "  punctum reconstruct --input frames --output result",
      "  punctum compare --result result --truth truth",
      "  punctum reconstruct --help",
      "%nExit codes: 0 done; 1 failed, nothing published; 2 wrong usage;",
      "3 published, but some signals were rejected."
    })
public final class Cli {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  @Option(
      names = ConfigFile.OPTION,
      paramLabel = "FILE",
      scope = ScopeType.INHERIT,
      description = "Read options from a properties file. Flags win.")
  @Nullable String config;

  @Option(
      names = "--verbose",
      scope = ScopeType.INHERIT,
      description = "Show Spark's logs, and stack traces.")
  boolean verbose;

  /** The commands by name, in the order of the help. */
  private static final List<Map.Entry<String, Supplier<Object>>> COMMANDS =
      List.of(
          Map.entry("demo", DemoCommand::new),
          Map.entry("reconstruct", ReconstructCommand::new),
          Map.entry("ingest", IngestCommand::new),
          Map.entry("inspect", InspectCommand::new),
          Map.entry("export", ExportCommand::new),
          Map.entry("measure", MeasureCommand::new),
          Map.entry("report", ReportCommand::new),
          Map.entry("simulate", SimulateCommand::new),
          Map.entry("compare", CompareCommand::new),
          Map.entry("masks", MasksCommand::new),
          Map.entry("advise", AdviseCommand::new),
          Map.entry("calibrate", CalibrateCommand::new),
          Map.entry("experiment", ExperimentCommand::new));

  // Only the help's colours and the progress bar may send control characters.
  private final PrintWriter rawOut;
  private final PrintWriter rawErr;

  private final PrintWriter out;
  private final PrintWriter err;
  private final Progress.Display display;
  private Map<String, String> sparkSettings = Map.of();
  private @Nullable Engine engine;

  public Cli(PrintWriter out, PrintWriter err) {
    this(out, err, ProgressDisplays.forStream(err));
  }

  /** Reads options on a Spark that the caller owns, and runs no command. */
  Cli(Engine engine, PrintWriter notes) {
    this(notes, notes, Progress.Display.NONE);
    this.engine = engine;
  }

  Cli(PrintWriter out, PrintWriter err, Progress.Display display) {
    this.display = display;
    rawOut = out;
    rawErr = err;
    this.out = new PrintWriter(Printable.writer(out), true);
    this.err = new PrintWriter(Printable.writer(err), true);
  }

  /** Runs one command and returns its exit code. Spark is left running. */
  public int run(String... args) {
    // Describing all commands to the parser is slow. Only a config file may hold the others'
    // options.
    boolean alone =
        args.length > 0
            && COMMANDS.stream().anyMatch(command -> command.getKey().equals(args[0]))
            && Arrays.stream(args).noneMatch(arg -> arg.startsWith(ConfigFile.OPTION));
    CommandLine parser = parser(name -> !alone || name.equals(args[0]));
    try {
      if (args.length == 0) {
        parser.usage(rawErr);
        return ExitCode.WRONG_USAGE;
      }
      List<String> typed = helpAsFlag(args);
      CommandLine command =
          typed.stream()
              .map(parser.getSubcommands()::get)
              .filter(Objects::nonNull)
              .findFirst()
              .orElse(parser);
      refuseUnknownOptions(typed, command);
      ConfigFile.Merged merged = ConfigFile.mergeInto(typed, command);
      sparkSettings = merged.sparkSettings();
      CommandLine.ParseResult parsed = parser.parseArgs(merged.args().toArray(String[]::new));
      Logs.configure(verbose);
      if ("cluster".equals(System.getProperty("spark.submit.deployMode"))) {
        // YARN fails a driver that never starts Spark, even if its command has no use for it.
        engine();
      }
      return parser.getExecutionStrategy().execute(parsed);
    } catch (RuntimeException | OutOfMemoryError | LinkageError failure) {
      return Failures.report(failure, err, verbose);
    } finally {
      out.flush();
      err.flush();
    }
  }

  /**
   * The parser would take a mistyped option for a value, or report only the one that is missing.
   */
  private static void refuseUnknownOptions(List<String> typed, CommandLine command) {
    for (String word :
        typed.subList(0, typed.contains("--") ? typed.indexOf("--") : typed.size())) {
      boolean known = command.getCommandSpec().optionsMap().containsKey(word.split("=", 2)[0]);
      if (word.startsWith("--") && !known && command.getParent() != null) {
        throw new UnmatchedArgumentException(command, List.of(word));
      }
    }
  }

  /** Reads {@code help ingest} as {@code ingest --help}. */
  private static List<String> helpAsFlag(String... args) {
    return args[0].equals("help")
        ? Stream.concat(Arrays.stream(args).skip(1), Stream.of("--help")).toList()
        : List.of(args);
  }

  /** Returns the parser of this command and its subcommands. */
  public CommandLine parser() {
    return parser(name -> true);
  }

  private CommandLine parser(Predicate<String> wanted) {
    CommandLine parser = new CommandLine(this);
    COMMANDS.stream()
        .filter(command -> wanted.test(command.getKey()))
        .forEach(command -> parser.addSubcommand(command.getValue().get()));
    parser.getCommandSpec().version("punctum " + Version.current());
    return parser
        .setOut(rawOut)
        .setErr(err)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setUsageHelpWidth(100)
        .setUsageHelpLongOptionsMaxWidth(28);
  }

  /** Returns the stream for results. */
  PrintWriter out() {
    return out;
  }

  /** Returns the stream for progress, warnings and errors. */
  PrintWriter err() {
    return err;
  }

  Engine engine() {
    if (engine == null) {
      engine = Engine.onDemand(sparkSettings, display);
    }
    return engine;
  }

  /** Returns the Hadoop settings, without starting Spark. */
  Configuration hadoop() {
    return engine().hadoop();
  }

  /** Returns the qualified form of a path that the user typed. */
  Path path(String typed) {
    return Locations.parse(typed, hadoop());
  }

  void stopSpark() {
    if (engine != null) {
      engine.stop();
    }
  }
}
