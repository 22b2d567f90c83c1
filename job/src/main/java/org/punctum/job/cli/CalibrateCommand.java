package org.punctum.job.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.calibrate.Calibration;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.solve.Setting;
import org.punctum.datasets.masks.MaskTable;
import org.punctum.datasets.parquet.TableFiles;
import org.punctum.datasets.store.WholeFile;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;
import org.punctum.job.calibrate.CalibrateJob;
import org.punctum.job.calibrate.KnownObjects;
import org.punctum.job.simulate.ObjectFile;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "calibrate",
    description = "Fit the masks to frames of a known object, for --frame.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  punctum calibrate --input frames --object diffuser.npy --output masks.csv",
      "  punctum calibrate --input frames --truth truth --optics direct --output masks.csv",
      "  punctum reconstruct --input samples --frame masks.csv --output result"
    })
final class CalibrateCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--input",
      required = true,
      paramLabel = "TABLE",
      description = "The intensity table, with four or more masks.")
  String input;

  @Mixin TableOptions table;

  @ArgGroup Known known = new Known();

  /** The two ways to say what was measured. */
  static final class Known {
    @Option(
        names = "--object",
        paramLabel = "FILE",
        description = "The one object behind all signals, as a complex NPY or HDF5 file.")
    @Nullable String object;

    @Option(
        names = "--truth",
        paramLabel = "TABLE",
        description = "The object behind each signal, as a table like a result's signals.")
    @Nullable String truth;
  }

  @Option(
      names = "--dataset",
      paramLabel = "PATH",
      description = "The dataset, if --object is an HDF5 file with several.")
  @Nullable String dataset;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "FILE",
      description = "The table of masks to write, as CSV.")
  String output;

  @Option(names = "--overwrite", description = "Replace a table of masks that is already there.")
  boolean overwrite;

  @Mixin SettingOptions settings = new SettingOptions(Setting.setupAnd(Setting.SATURATION));

  @Override
  public Integer call() throws IOException {
    Setting.Values values = settings.values(cli);
    if (values.get(Setting.OPTICS) == Optics.BENCH) {
      throw new UsageException(
          "A bench is calibrated from its own frames. Use punctum reconstruct --self-calibrate.");
    }
    Setup setup = values.toSetup();
    if (setup.masks().kind() != MaskSet.Kind.PAPER) {
      throw new UsageException(
          "calibrate finds the masks, so it takes neither --frame nor --phase-steps. Phase steps"
              + " need no known object: use reconstruct --phase-steps auto.");
    }
    KnownObjects objects = objects();
    Path file = cli.path(output);
    requireWritable(file);
    CalibrateJob.Outcome outcome =
        CalibrateJob.run(
            cli.engine(),
            cli.path(input),
            table.layout(),
            objects,
            setup,
            values.get(Setting.SATURATION));
    Calibration.Result fit = outcome.fit();
    WholeFile.write(
        cli.hadoop(), file, out -> out.write(MaskTable.format(fit.masks()).getBytes(UTF_8)));
    cli.out()
        .printf(
            Locale.ROOT,
            "Fitted %d masks to %s, with a standard error of at most %.2g%%.%n"
                + "They account for at least %.1f%% of each frame's variance. Their condition number"
                + " is %.2f (the paper's: %.2f).%nMasks: %s (for --frame)%n",
            fit.masks().count(),
            Plural.of(outcome.signals(), "signal"),
            100 * fit.error(),
            100 * fit.explained(),
            fit.masks().condition(),
            MaskSet.paper().condition(),
            PathNames.show(file));
    return ExitCode.DONE;
  }

  private KnownObjects objects() {
    if (known.object != null) {
      return new KnownObjects.Image(
          ObjectFile.describe(cli.hadoop(), cli.path(known.object), dataset));
    }
    if (known.truth == null) {
      throw new UsageException("Say what was measured, with --object or --truth.");
    }
    return new KnownObjects.Truths(TableFiles.list(cli.hadoop(), cli.path(known.truth)));
  }

  private void requireWritable(Path file) throws IOException {
    if (!file.getFileSystem(cli.hadoop()).exists(file)) {
      return;
    }
    String exists = "The output " + PathNames.show(file) + " already exists";
    if (!overwrite) {
      throw new PunctumException(
          exists + ". Choose another --output, or replace it with --overwrite.");
    }
    try {
      MaskTable.read(cli.hadoop(), file);
    } catch (PunctumException other) {
      throw new PunctumException(
          exists + " and is not a table of masks, so even --overwrite leaves it.", other);
    }
  }
}
