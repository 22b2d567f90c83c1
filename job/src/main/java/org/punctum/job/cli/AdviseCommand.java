package org.punctum.job.cli;

import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.forecast.Advisor;
import org.punctum.core.optics.Optics;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Setting;
import org.punctum.job.advise.Advice;
import org.punctum.job.advise.BenchAdvice;
import org.punctum.job.simulate.ObjectFile;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "advise",
    description = "Give the best anchor gain or a whole bench, and the error to expect.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  punctum advise --shape 256x256 --photons 10000",
      "  punctum advise --object cell.npy --photons 1000 --read-noise 3",
      "  punctum advise --optics bench --camera 1080x1440 --pixel-pitch 3.45um --saturation 10000 \\",
      "      --modulator-pitch 64um --aperture 128x128 --wavelength 633nm > bench.properties"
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
      paramLabel = "N",
      description =
          "The budget: so many in each pixel of a frame, on average. A bench has a default.")
  @Nullable Double photons;

  @Option(
      names = "--camera",
      paramLabel = "HxW",
      converter = ShapeConverter.class,
      description = "For a bench: the camera's pixels. Default: as many as the aperture needs.")
  @Nullable Shape camera;

  @Mixin
  SettingOptions settings =
      new SettingOptions(
          Setting.setupAndBenchAnd(Setting.READ_NOISE, Setting.DETECTOR_GAIN, Setting.SATURATION));

  @Override
  public Integer call() {
    Setting.Values values = settings.values(cli);
    double detectorGain = values.get(Setting.DETECTOR_GAIN);
    if (!(detectorGain > 0)) {
      throw new UsageException(
          "--detector-gain must be a positive number, not " + detectorGain + ".");
    }
    if (values.get(Setting.OPTICS) == Optics.BENCH) {
      cli.out().println(forBench(values));
      return ExitCode.DONE;
    }
    if (photons == null) {
      throw new UsageException("Give the budget as --photons, as in --photons 10000.");
    }
    cli.out()
        .println(
            advice(values.toSetup())
                .describe(photons, values.get(Setting.READ_NOISE) / detectorGain));
    return ExitCode.DONE;
  }

  private String forBench(Setting.Values values) {
    if (subject.object == null) {
      return new BenchAdvice(values, camera, subject.shape).describe(photons, null);
    }
    ObjectFile file = ObjectFile.describe(cli.hadoop(), cli.path(subject.object), dataset);
    return new BenchAdvice(values, camera, file.shape())
        .describe(photons, file.first(cli.hadoop()));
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
