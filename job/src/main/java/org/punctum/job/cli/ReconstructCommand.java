package org.punctum.job.cli;

import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.optics.Bench;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.store.WriteMode;
import org.punctum.job.catalog.SignalShapes;
import org.punctum.job.export.ExportSettings;
import org.punctum.job.plan.PlanOptions;
import org.punctum.job.plan.PlanOptions.PlanChoice;
import org.punctum.job.reconstruct.Reconstruction;
import org.punctum.job.reconstruct.Request;
import org.punctum.job.reconstruct.Summary;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "reconstruct",
    description = "Recover complex signals from an intensity table or from detector files.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  punctum reconstruct --input frames --output result",
      "  punctum reconstruct --input scan.h5 --dark dark.tif --centered --output result",
      "  punctum reconstruct --input fringes/ --optics reference --phase-steps 0,90,180,270 \\",
      "      --output result --export png,tiff --unwrap",
      "  punctum reconstruct --input hdfs:///archive --output hdfs:///result --incremental"
    })
final class ReconstructCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--input",
      required = true,
      arity = "1..*",
      paramLabel = "TABLE",
      description =
          "A Parquet or Delta table, or detector files: a file, a folder or a quoted glob.")
  List<String> inputs;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "RESULT",
      description = "The folder for the signals and quality tables.")
  String output;

  /** The options for detector files have {@code --masks}. */
  @Mixin
  SettingOptions solver =
      new SettingOptions(Setting.ALL.stream().filter(one -> !one.equals(Setting.MASKS)).toList());

  @Option(
      names = "--plan",
      paramLabel = "auto|whole|tiled",
      description = "Solve each signal in one task, or in tiles. Default: by its size.")
  PlanChoice plan = PlanChoice.AUTO;

  @Option(
      names = "--tile-pixels",
      paramLabel = "N",
      description = "The pixels of a tile. Default: " + PlanOptions.DEFAULT_TILE_PIXELS + ".")
  long tilePixels = PlanOptions.DEFAULT_TILE_PIXELS;

  @Option(
      names = "--dry-run",
      description = "Print the plan, or what would be ingested, and write nothing.")
  boolean dryRun;

  @ArgGroup Existing existing = new Existing();

  /** What to do with a result that is already there. */
  static final class Existing {
    @Option(names = "--overwrite", description = "Replace the result once the new one is complete.")
    boolean overwrite;

    @Option(names = "--incremental", description = "Reconstruct only what is new or changed.")
    boolean incremental;
  }

  @Option(
      names = "--batch-signals",
      paramLabel = "N",
      description = "With --incremental, commit after about N signals. Default: by their size.")
  long batchSignals;

  @Option(names = "--allow-rejects", description = "Exit with 0 even if signals are rejected.")
  boolean allowRejects;

  @Option(
      names = "--summary",
      paramLabel = "FILE",
      description = "Write the JSON summary here too, whatever the outcome.")
  @Nullable String summaryFile;

  @Mixin InputOptions reading;
  @Mixin ExportOptions export;

  @Override
  public Integer call() {
    Request request = request();
    solver.noteAssumedOptics(cli, request.settings());
    if (dryRun) {
      cli.out().println(Reconstruction.dryRun(cli.engine(), request));
      return ExitCode.DONE;
    }
    Summary summary =
        Reconstruction.run(
            cli.engine(),
            request,
            (published, drafts) -> {
              cli.out().println(published.describe());
              Bench bench = request.settings().setup().bench();
              if (bench != null) {
                cli.out()
                    .println("Each signal has the aperture's shape, " + bench.aperture() + ".");
              }
              if (request.export() != null) {
                ExportOptions.export(cli, request.output(), request.export(), drafts);
              }
            });
    noteUnusedShape(summary.shapes());
    boolean incomplete =
        (summary.rejected() > 0 && !allowRejects) || !summary.skippedFiles().isEmpty();
    return incomplete ? ExitCode.INCOMPLETE : ExitCode.DONE;
  }

  /** It is no error, since a config file may hold the key for simulate. */
  private void noteUnusedShape(SignalShapes found) {
    Shape shape = reading.table.shape;
    if (shape != null && found.excludes(shape)) {
      cli.err().println("Note: --shape " + shape + " was not used. The input has its own shape.");
    }
  }

  private Request request() {
    ExportSettings exported = export.settings();
    Setting.Values values = solver.values(cli, reading.ingest.crop());
    if (reading.ingest.masks != null) {
      values.set(Setting.MASKS, reading.ingest.masks);
    }
    SolverSettings settings = values.toSettings();
    PlanOptions planOptions = new PlanOptions(plan, tilePixels);
    WriteMode mode = WriteMode.of(existing.overwrite, existing.incremental);
    Request.checkOptions(settings, planOptions, mode, batchSignals);
    InputOptions.Input input = reading.open(cli, inputs, settings, existing.incremental);
    return new Request(
        input.source(),
        cli.path(output),
        input.settings(),
        planOptions,
        mode,
        input.skipCorrupt(),
        batchSignals,
        summaryFile == null ? null : cli.path(summaryFile),
        exported);
  }
}
