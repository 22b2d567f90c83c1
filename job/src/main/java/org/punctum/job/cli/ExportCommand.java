package org.punctum.job.cli;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;
import org.punctum.job.export.ExportFormat;
import org.punctum.job.export.ExportJob;
import org.punctum.job.export.ExportSettings;
import org.punctum.job.picture.FontSupport;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "export",
    description = "Write a result's signals as NumPy, TIFF, CXI or PNG files.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  punctum export --result result --format npy --output arrays",
      "  punctum export --result result --format tiff,png --unwrap --output maps",
      "  punctum export --result result --format cxi --signal scan/0 --output deposit"
    })
final class ExportCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--result",
      required = true,
      paramLabel = "RESULT",
      description = "The output of reconstruct.")
  String result;

  @Option(
      names = "--format",
      split = ",",
      defaultValue = "npy",
      paramLabel = "FORMAT",
      description =
          "npy (complex; the default), tiff (float amplitude and phase), cxi (complex, in HDF5) or"
              + " png (a labelled picture).")
  List<ExportFormat> formats;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the files.")
  String output;

  @Option(names = "--unwrap", description = "Add the unwrapped phase.")
  boolean unwrap;

  @Option(
      names = "--signal",
      paramLabel = "ID",
      description = "Export only this signal. May be repeated.")
  List<String> signals = new ArrayList<>();

  @Option(names = "--overwrite", description = "Replace files of the same names.")
  boolean overwrite;

  @Override
  public Integer call() {
    ExportJob job =
        new ExportJob(
            cli.path(result),
            cli.path(output),
            new ExportSettings(EnumSet.copyOf(formats), unwrap),
            new TreeSet<>(signals),
            overwrite);
    ExportJob.Summary summary = job.run(cli.engine());
    announce(
        cli, job.output(), job.settings(), summary.ok() + summary.degraded(), summary.firstFiles());
    if (summary.degraded() > 0) {
      String degraded = Plural.of(summary.degraded(), "degraded signal");
      cli.err().println("Among them " + degraded + "; index.csv says why.");
    }
    if (summary.rejected() > 0) {
      String rejected = Plural.of(summary.rejected(), "rejected signal");
      cli.err().println("Left out " + rejected + "; index.csv lists all.");
      summary.rejections().forEach(line -> cli.err().println("  " + line));
    }
    return ExitCode.DONE;
  }

  /** Says where the files of so many signals are. */
  static void announce(
      Cli cli, Path folder, ExportSettings settings, long count, List<String> firstFiles) {
    cli.out().println("Exported " + Plural.of(count, "signal") + " to " + PathNames.show(folder));
    cli.out().println("  " + String.join(", ", firstFiles) + (count > 1 ? ", ..." : ""));
    if (settings.formats().contains(ExportFormat.PNG) && !FontSupport.available()) {
      cli.err().println("The pictures have no labels. " + FontSupport.REMEDY + ".");
    }
  }
}
