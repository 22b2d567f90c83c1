package org.punctum.job.cli;

import java.io.IOException;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Bench;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Setting;
import org.punctum.core.text.TypedLength;
import org.punctum.core.text.TypedNumber;
import org.punctum.core.theory.DetectorSampling;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.export.MaskFiles;
import org.punctum.job.export.ModulatorImages;
import org.punctum.job.picture.Scale;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "masks",
    description = "Write the masks to put in front of the lens, and say how to sample the frames.",
    sortOptions = false,
    abbreviateSynopsis = true,
    footer = {
      "%nExamples:",
      "  punctum masks --shape 256x256 --anchor 32896 --output masks",
      "  punctum masks --shape 255x256 --ensemble phi --output masks \\",
      "      --wavelength 633e-9 --focal-length 0.2 --detector-pitch 6.5e-6",
      "  punctum masks --config bench.properties --output masks \\",
      "      --modulator-size 1080x1920 --display-pitch 8um"
    })
final class MasksCommand implements Callable<Integer> {
  /** With so many display pixels along each of its own, the lens's steps cost little. */
  private static final int SMOOTH_LENS = 4;

  @ParentCommand Cli cli;

  @Option(
      names = "--shape",
      paramLabel = "HxW",
      converter = ShapeConverter.class,
      description = "The signal's shape, or its length. A bench has --aperture instead.")
  @Nullable Shape shape;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the files.")
  String output;

  @Mixin AnchorGainOption anchorGain;

  @Option(
      names = "--detector-pitch",
      paramLabel = "LENGTH",
      description =
          "With --wavelength and --focal-length, gives the masks' pitch for ideal optics.")
  @Nullable String detectorPitch;

  @Option(
      names = "--modulator-size",
      paramLabel = "HxW",
      converter = ShapeConverter.class,
      description = "For a bench: the display's pixels. Default: just those of the aperture.")
  @Nullable Shape modulatorSize;

  @Option(
      names = "--display-pitch",
      paramLabel = "LENGTH",
      description = "For a bench: from one of those to the next. Default: --modulator-pitch.")
  @Nullable String displayPitch;

  @Option(
      names = "--grey-levels",
      paramLabel = "N",
      description = "For a bench: the grey levels of one wave of phase. Default: 256.")
  int greyLevels = 256;

  @Option(names = "--overwrite", description = "Replace files of the same names.")
  boolean overwrite;

  @Mixin SettingOptions settings = new SettingOptions(Setting.setupAndBenchAnd(Setting.MASKS));

  @Override
  public Integer call() throws IOException {
    Setup setup = settings.values(cli).toSetup();
    if (setup.bench() != null) {
      writeForBench(setup, setup.bench());
    } else if (shape == null) {
      throw new UsageException("Give the signal's --shape, as in 256x256.");
    } else {
      writeForIdealOptics(setup, shape);
    }
    return ExitCode.DONE;
  }

  private void writeForBench(Setup setup, Bench bench) throws IOException {
    double pitch =
        displayPitch == null
            ? bench.modulatorPitch()
            : TypedLength.metres(displayPitch)
                .orElseThrow(
                    () ->
                        new UsageException(
                            "--display-pitch must be a length with its unit, as in 8um."));
    ModulatorImages images =
        ModulatorImages.of(bench, setup.masks(), modulatorSize, pitch, greyLevels);
    Path folder = cli.path(output);
    images.write(cli.hadoop(), folder, overwrite);
    cli.out()
        .printf(
            Locale.ROOT,
            "Wrote %d masks of %s to %s%n  mask1.png, ..., and flat.png for the frame of --empty%n"
                + "The aperture covers %s of the display, from row %d and column %d.%n"
                + "One wave of phase is %d grey levels.%n",
            setup.masks().count(),
            images.size(),
            PathNames.show(folder),
            images.apertureOnDisplay(),
            images.top(),
            images.left(),
            greyLevels);
    if (!setup.masks().stepped()) {
      cli.err()
          .println(
              "Note: these masks also absorb, as mask1.amplitude.png shows. For a phase-only"
                  + " modulator, add --phase-steps 0,90,180,270.");
    }
    if (images.scale() < SMOOTH_LENS) {
      cli.err()
          .println(
              "Note: the solver takes the lens as smooth. Make --modulator-pitch at least "
                  + SMOOTH_LENS
                  + " times the --display-pitch.");
    }
  }

  private void writeForIdealOptics(Setup setup, Shape shape) throws IOException {
    MaskFiles masks = MaskFiles.of(setup, shape, anchorGain.value());
    String sampling = sampling(shape);
    Path folder = cli.path(output);
    masks.write(cli.hadoop(), folder, overwrite);

    cli.out()
        .println("Wrote " + masks.count() + " masks of " + shape + " to " + PathNames.show(folder));
    cli.out().println("  mask1.npy, mask1.amplitude.tif, mask1.phase.tif, ...");
    if (setup.ensemble() == Ensemble.PSI) {
      cli.out()
          .println(
              "Anchor: row %s, column %s, with gain %s."
                  .formatted(
                      setup.anchor() / shape.width(),
                      setup.anchor() % shape.width(),
                      Scale.label(masks.anchorGain())));
    }
    cli.out()
        .println(
            "Amplitudes reach %s. For a modulator that only absorbs, divide all masks by that."
                .formatted(Scale.label(masks.peakAmplitude())));
    cli.out().println(sampling);
  }

  private String sampling(Shape shape) {
    String wavelength = settings.typed(Setting.WAVELENGTH);
    String focalLength = settings.typed(Setting.FOCAL_LENGTH);
    if (wavelength == null && focalLength == null && detectorPitch == null) {
      return DetectorSampling.relation(shape);
    }
    return new DetectorSampling(
            metres("--wavelength", wavelength),
            metres("--focal-length", focalLength),
            metres("--detector-pitch", detectorPitch))
        .describe(shape);
  }

  /** A number without a unit is in metres. */
  private static double metres(String option, @Nullable String typed) {
    if (typed == null) {
      throw new UsageException(
          option + " is missing. Give --wavelength, --focal-length and --detector-pitch, or none.");
    }
    OptionalDouble bare = TypedNumber.parse(typed);
    return (bare.isPresent() ? bare : TypedLength.metres(typed))
        .orElseThrow(() -> new UsageException(option + " must be a length, not '" + typed + "'."));
  }
}
