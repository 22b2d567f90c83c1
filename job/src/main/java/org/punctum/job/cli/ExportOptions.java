package org.punctum.job.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.UsageException;
import org.punctum.job.export.ExportFormat;
import org.punctum.job.export.ExportJob;
import picocli.CommandLine.Option;

/** Lets {@code reconstruct} go on to files that other programs open. */
final class ExportOptions {
  @Option(
      names = "--export",
      split = ",",
      paramLabel = "FORMAT",
      description = "Also write each signal to RESULT/export as npy, tiff, cxi or png.")
  List<ExportFormat> formats = new ArrayList<>();

  @Option(names = "--unwrap", description = "Add the unwrapped phase to the export.")
  boolean unwrap;

  /** Refuses options that make no sense, before any work is done. */
  void check() {
    if (unwrap && formats.isEmpty()) {
      throw new UsageException("--unwrap applies to exported files. Add --export tiff,png.");
    }
  }

  /** Exports a result that has just been published, if that was asked for. */
  void export(Cli cli, Path result) throws IOException {
    if (formats.isEmpty()) {
      return;
    }
    Path folder = new Path(result, "export");
    try {
      ExportCommand.run(
          cli, new ExportJob(result, folder, EnumSet.copyOf(formats), unwrap, Set.of(), true));
    } catch (Exception failure) {
      cli.err().println("The result is published. Only its export failed; see 'punctum export'.");
      throw failure;
    }
  }
}
