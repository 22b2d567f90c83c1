package org.punctum.job.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.store.WriteMode;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.ingest.IngestJob;
import org.punctum.job.ingest.IngestSettings;
import org.punctum.job.ingest.IngestSummary;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "ingest",
    description = "Turn detector files (HDF5, TIFF, Zarr and others) into an intensity table.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  punctum ingest --input scan.h5 --dark dark.tif --flat flat.npy --output frames",
      "  punctum ingest --input images --masks 6 --roi 50:550,150:650 --output frames",
      "  punctum ingest --input images --pattern '{signal}_{mask}.tif' --output frames",
      "  punctum ingest --manifest frames.csv --output frames",
      "  punctum ingest --input 'archive/*/*_master.h5' --output frames --incremental"
    })
final class IngestCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--input",
      arity = "1..*",
      paramLabel = "FILES",
      description = "Files, folders and globs.")
  List<String> inputs = new ArrayList<>();

  @Option(
      names = "--output",
      required = true,
      paramLabel = "TABLE",
      description = "The intensity table to write.")
  String output;

  @Mixin IngestOptions options;

  @Option(
      names = "--saturation",
      paramLabel = "N",
      description = "Raw values above N are lost. Default: the limit that the file records.")
  @Nullable Double saturation;

  @Option(names = "--overwrite", description = "Replace a table that Punctum wrote earlier.")
  boolean overwrite;

  @Option(names = "--incremental", description = "Add the files that are new to the table.")
  boolean incremental;

  @Option(names = "--dry-run", description = "Print what would be ingested, and write nothing.")
  boolean dryRun;

  @Override
  public Integer call() {
    if (inputs.isEmpty() && options.manifest == null) {
      throw new UsageException("Give the detector files as --input, or list them in a --manifest.");
    }
    WriteMode mode = WriteMode.of(overwrite, incremental);
    List<Path> paths = inputs.stream().map(cli::path).toList();
    int masks = options.masks == null ? IngestSettings.USUAL_MASKS : options.masks;
    IngestSettings settings = options.settings(cli, paths, masks, saturation, false, incremental);
    Path table = cli.path(output);
    if (dryRun) {
      cli.out().println(IngestJob.dryRun(cli.engine(), settings, table, mode));
      return ExitCode.DONE;
    }
    IngestSummary summary = IngestJob.run(cli.engine(), settings, table, mode);
    summary.notes().forEach(cli.err()::println);
    cli.out().println(summary.sentence());
    summary.skipped().forEach(file -> cli.out().println("Skipped: " + file.reason()));
    cli.out().println("Table: " + PathNames.show(table));
    return summary.skipped().isEmpty() ? ExitCode.DONE : ExitCode.INCOMPLETE;
  }
}
