package org.punctum.job.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;
import org.punctum.job.measure.MeasureJob;
import org.punctum.job.measure.MeasureSettings;
import org.punctum.job.picture.FontSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;
import picocli.CommandLine.Spec;

@Command(
    name = "measure",
    description = "Turn a result into maps in physical units, and a table of their figures.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nA length L takes a unit: nm, um, mm or m.",
      "%nExamples:",
      "  punctum measure --result mirror --output surface --pupil auto --remove defocus \\",
      "      --zernike 15 --wavelength 654nm --passes 2 --average",
      "  punctum measure --result sample --reference empty --output gratings --no-unwrap",
      "  punctum measure --result cells --output sharp --refocus auto --wavelength 647nm \\",
      "      --pixel-pitch 0.139um --medium-index 1.335"
    })
final class MeasureCommand implements Callable<Integer> {
  @ParentCommand Cli cli;
  @Spec CommandSpec spec;

  @Option(
      names = "--result",
      required = true,
      paramLabel = "RESULT",
      description = "The output of reconstruct.")
  String result;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the maps, figures.csv and report.html.")
  String output;

  @Option(
      names = "--reference",
      paramLabel = "RESULT",
      description = "Divide by this result's only signal, or by its signal with the same id.")
  @Nullable String reference;

  @Option(
      names = "--reference-signal",
      paramLabel = "ID",
      description = "Divide all signals by this one of the reference.")
  @Nullable String referenceSignal;

  @Mixin MeasureOptions options;

  @Option(
      names = "--signal",
      paramLabel = "ID",
      description = "Measure only this signal. May be repeated.")
  List<String> signals = new ArrayList<>();

  @Option(names = "--overwrite", description = "Replace the files of an earlier measurement.")
  boolean overwrite;

  @Override
  public Integer call() {
    if (referenceSignal != null && reference == null) {
      throw new UsageException(
          "--reference-signal needs --reference, which may be the same as --result.");
    }
    Map<String, String> given = new LinkedHashMap<>();
    spec.commandLine()
        .getParseResult()
        .matchedOptions()
        .forEach(
            option ->
                given.put(
                    option.longestName().substring(2),
                    String.join(",", option.originalStringValues())));
    MeasureSettings settings = options.settings(cli, given);
    MeasureJob job =
        new MeasureJob(
            cli.path(result),
            reference == null ? null : cli.path(reference),
            referenceSignal == null ? Set.of() : Set.of(referenceSignal),
            new TreeSet<>(signals),
            cli.path(output),
            settings,
            overwrite);
    MeasureJob.Outcome outcome = job.run(cli.engine());
    cli.out()
        .println(
            "Measured "
                + Plural.of(outcome.measured(), "signal")
                + " into "
                + PathNames.show(job.output()));
    cli.out()
        .println(
            "  figures.csv, report.html, " + String.join(", ", outcome.firstFiles()) + ", ...");
    outcome.figures().forEach(cli.out()::println);
    outcome.notes().forEach(cli.err()::println);
    if (!FontSupport.available()) {
      cli.err().println("The pictures have no labels. " + FontSupport.REMEDY + ".");
    }
    return outcome.complete() ? ExitCode.DONE : ExitCode.INCOMPLETE;
  }
}
