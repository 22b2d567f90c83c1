package org.punctum.job.cli;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.store.ResultStore;
import org.punctum.datasets.text.Plural;
import org.punctum.job.export.ExportDrafts;
import org.punctum.job.export.ExportFormat;
import org.punctum.job.export.ExportSettings;
import org.punctum.job.export.ResultExport;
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

  /** Brings the export of a published result up to date. */
  static void export(Cli cli, Path result, ExportSettings settings, @Nullable ExportDrafts drafts) {
    ResultExport.Outcome done;
    try {
      done = ResultExport.update(cli.engine(), result, settings, drafts);
    } catch (Exception failure) {
      cli.err().println("The result is published. Only its export failed; see 'punctum export'.");
      throw failure;
    }
    if (done.signals() > 0) {
      ExportCommand.announce(
          cli, ResultStore.exportFolderOf(result), settings, done.signals(), done.firstFiles());
    }
    if (done.removedFiles() > 0) {
      String files = Plural.of(done.removedFiles(), "exported file");
      cli.out().println("Removed " + files + " of signals that are rejected or have changed.");
    }
  }
}
