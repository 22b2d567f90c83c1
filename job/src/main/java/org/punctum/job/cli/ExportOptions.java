package org.punctum.job.cli;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.job.export.ExportDrafts;
import org.punctum.job.export.ExportFormat;
import org.punctum.job.export.ExportJob;
import org.punctum.job.export.ExportSettings;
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

  /** Returns null if no export was asked for. */
  @Nullable ExportSettings settings() {
    if (unwrap && formats.isEmpty()) {
      throw new UsageException("--unwrap applies to exported files. Add --export tiff,png.");
    }
    return formats.isEmpty() ? null : new ExportSettings(EnumSet.copyOf(formats), unwrap);
  }

  /** Completes the export of a result that has just been published. */
  static void export(Cli cli, Path result, ExportDrafts drafts) {
    try {
      ExportCommand.run(
          cli,
          new ExportJob(
              result, new Path(result, "export"), drafts.settings(), Set.of(), true, drafts));
    } catch (Exception failure) {
      cli.err().println("The result is published. Only its export failed; see 'punctum export'.");
      throw failure;
    }
  }
}
