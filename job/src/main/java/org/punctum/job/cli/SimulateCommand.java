package org.punctum.job.cli;

import java.util.Locale;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Shape;
import org.punctum.core.simulate.BenchSimulator;
import org.punctum.core.simulate.Noise;
import org.punctum.core.simulate.Simulator;
import org.punctum.core.solve.Setting;
import org.punctum.datasets.store.WriteMode;
import org.punctum.datasets.text.PathNames;
import org.punctum.datasets.text.Plural;
import org.punctum.job.simulate.ObjectFile;
import org.punctum.job.simulate.SignalSeries;
import org.punctum.job.simulate.SimulateJob;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "simulate",
    description = "Write the frames that an instrument would record, and the truth behind them.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  punctum simulate --signals 8 --shape 256x256 --output frames --truth truth",
      "  punctum simulate --signals 1000 --shape 512 --optics direct --snr 30 --output frames",
      "  punctum simulate --object cell.npy --photons 1000 --output frames --truth truth",
      "  punctum simulate --config bench.properties --photons 2000 --output frames"
    })
final class SimulateCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "TABLE",
      description = "The intensity table to write.")
  String output;

  @Option(
      names = "--truth",
      paramLabel = "TABLE",
      description = "Also write the true signals, for 'punctum compare'.")
  @Nullable String truth;

  @Option(
      names = "--signals",
      paramLabel = "N",
      description = "How many signals. Default: 1, or one for each image in --object.")
  @Nullable Long signals;

  @Option(
      names = "--shape",
      paramLabel = "HxW",
      converter = ShapeConverter.class,
      description = "The shape of each random signal, or its length. For a bench: of the frames.")
  @Nullable Shape shape;

  @Option(
      names = "--object",
      paramLabel = "FILE",
      description = "Measure this complex NPY, or this image as an amplitude, not random signals.")
  @Nullable String object;

  @Option(
      names = "--dataset",
      paramLabel = "PATH",
      description = "The dataset, if --object is an HDF5 file with several.")
  @Nullable String dataset;

  @ArgGroup @Nullable NoiseOptions noise;

  static final class NoiseOptions {
    @Option(names = "--snr", paramLabel = "DB", description = "Add Gaussian noise at this SNR.")
    @Nullable Double snr;

    @Option(
        names = "--photons",
        paramLabel = "N",
        description = "Count photons: so many in each pixel of a frame, on average.")
    @Nullable Double photons;
  }

  @Mixin AnchorGainOption anchorGain;

  @Option(names = "--seed", paramLabel = "S", description = "Fixes objects and noise. Default: 0.")
  long seed;

  @Option(
      names = "--first-id",
      paramLabel = "ID",
      description = "The first signal's id, to tell several simulations apart. Default: 0.")
  long firstId;

  @Option(
      names = "--precision",
      paramLabel = "float|double",
      description = "Of the arithmetic and the tables. Default: float.")
  Precision precision = Precision.FLOAT;

  @Option(names = "--overwrite", description = "Replace tables that Punctum wrote earlier.")
  boolean overwrite;

  @Mixin
  SettingOptions settings =
      new SettingOptions(
          Setting.setupAndBenchAnd(Setting.MASKS, Setting.READ_NOISE, Setting.SATURATION));

  @Override
  public Integer call() {
    SignalSeries series = series();
    Path frames = cli.path(output);
    Path truthPath = truth == null ? null : cli.path(truth);
    SimulateJob.run(cli.engine(), series, frames, truthPath, WriteMode.of(overwrite, false));

    cli.out()
        .printf(
            Locale.ROOT,
            "Simulated %s of %s, %d frames%s each.%nFrames: %s%n",
            Plural.of(series.count(), "signal"),
            series.shape(),
            series.masks(),
            series.bench() == null ? "" : " of " + series.frameShape(),
            PathNames.show(frames));
    if (truthPath != null) {
      cli.out().println("Truth:  " + PathNames.show(truthPath));
    }
    return ExitCode.DONE;
  }

  private SignalSeries series() {
    Setting.Values values = settings.values(cli);
    Simulator simulator = new Simulator(values.toSetup(), anchorGain.value(), noise(), seed);
    BenchSimulator bench = bench(simulator.setup(), values);
    Shape stated = bench == null ? shape : bench.bench().aperture();
    if (object == null) {
      if (stated == null || dataset != null) {
        throw new UsageException(
            dataset == null
                ? "Give the signals' --shape, as in 256x256, or an --object to measure."
                : "--dataset names a part of --object, which is missing.");
      }
      return new SignalSeries(
          simulator, stated, precision, firstId, signals == null ? 1 : signals, null, bench);
    }
    ObjectFile file = ObjectFile.describe(cli.hadoop(), cli.path(object), dataset);
    if (stated != null && !stated.equals(file.shape())) {
      throw new UsageException(
          (bench == null
                  ? "--shape is %s, but %s is %s. Leave --shape out."
                  : "--aperture is %s, but %s is %s. The object must fill the aperture.")
              .formatted(stated, object, file.shape()));
    }
    long count = signals == null ? file.images() : signals;
    return new SignalSeries(simulator, file.shape(), precision, firstId, count, file, bench);
  }

  /** Other optics ignore the camera's settings, which a config file may hold for reconstruct. */
  private @Nullable BenchSimulator bench(Setup setup, Setting.Values values) {
    Bench bench = setup.bench();
    if (bench == null) {
      if (values.given(Setting.READ_NOISE) != null || values.given(Setting.SATURATION) != null) {
        cli.err().println("Note: --read-noise and --saturation are simulated only on a bench.");
      }
      return null;
    }
    int side = Math.min(bench.fullSide(), 1 << 20);
    return new BenchSimulator(
        setup,
        shape == null ? new Shape(side, side) : shape,
        noise(),
        values.get(Setting.READ_NOISE),
        values.get(Setting.SATURATION),
        seed);
  }

  private Noise noise() {
    if (noise != null && noise.snr != null) {
      return new Noise.Gaussian(noise.snr);
    }
    return noise == null || noise.photons == null ? Noise.NONE : new Noise.Poisson(noise.photons);
  }
}
