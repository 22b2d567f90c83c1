package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.forecast.Advisor;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Setting;
import org.punctum.job.advise.Advice;
import org.punctum.job.simulate.ObjectFile;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "advise",
    description = "Give the best anchor gain for a photon budget, and the error to expect.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  punctum advise --shape 256x256 --photons 10000",
      "  punctum advise --object cell.npy --photons 1000 --read-noise 3"
    })
final class AdviseCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @ArgGroup Subject subject = new Subject();

  /** The two ways to say what will be measured. */
  static final class Subject {
    @Option(
        names = "--shape",
        paramLabel = "HxW",
        converter = ShapeConverter.class,
        description = "The shape of a speckled object whose anchor is of average brightness.")
    @Nullable Shape shape;

    @Option(
        names = "--object",
        paramLabel = "FILE",
        description = "A complex NPY, or an image as an amplitude; of several, the first.")
    @Nullable String object;
  }

  @Option(
      names = "--dataset",
      paramLabel = "PATH",
      description = "The dataset, if --object is an HDF5 file with several.")
  @Nullable String dataset;

  @Option(
      names = "--photons",
      required = true,
      paramLabel = "N",
      description = "The budget: so many in each pixel of a frame, on average.")
  double photons;

  @Mixin
  SettingOptions settings =
      new SettingOptions(Setting.setupAnd(Setting.READ_NOISE, Setting.DETECTOR_GAIN));

  @Override
  public Integer call() {
    Setting.Values values = settings.values(cli);
    double detectorGain = values.get(Setting.DETECTOR_GAIN);
    if (!(detectorGain > 0)) {
      throw new UsageException(
          "--detector-gain must be a positive number, not " + detectorGain + ".");
    }
    cli.out()
        .println(
            advice(values.toSetup())
                .describe(photons, values.get(Setting.READ_NOISE) / detectorGain));
    return ExitCode.DONE;
  }

  private Advice advice(Setup setup) {
    Advisor.check(setup);
    if (subject.object != null) {
      ObjectFile file = ObjectFile.describe(cli.hadoop(), cli.path(subject.object), dataset);
      return Advice.forObject(setup, cli.hadoop(), file);
    }
    if (subject.shape == null) {
      throw new UsageException("Give a --shape, as in 256x256, or an --object.");
    }
    return Advice.forSpeckle(setup, subject.shape);
  }
}
