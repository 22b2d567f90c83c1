package org.punctum.job.cli;

import java.io.IOException;
import java.util.concurrent.Callable;
import org.apache.hadoop.fs.Path;
import org.jspecify.annotations.Nullable;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Setup;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Setting;
import org.punctum.core.theory.DetectorSampling;
import org.punctum.datasets.text.PathNames;
import org.punctum.job.export.MaskFiles;
import org.punctum.job.picture.Scale;
import picocli.CommandLine.ArgGroup;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParentCommand;

@Command(
    name = "masks",
    description = "Write the masks to put in front of the lens, and say how to sample the frames.",
    sortOptions = false,
    footer = {
      "%nExamples:",
      "  punctum masks --shape 256x256 --anchor 32896 --output masks",
      "  punctum masks --shape 255x256 --ensemble phi --output masks \\",
      "      --wavelength 633e-9 --focal-length 0.2 --detector-pitch 6.5e-6"
    })
final class MasksCommand implements Callable<Integer> {
  @ParentCommand Cli cli;

  @Option(
      names = "--shape",
      required = true,
      paramLabel = "HxW",
      converter = ShapeConverter.class,
      description = "The signal's shape, or its length.")
  Shape shape;

  @Option(
      names = "--output",
      required = true,
      paramLabel = "DIR",
      description = "The folder for the files.")
  String output;

  @Mixin AnchorGainOption anchorGain;

  @ArgGroup(exclusive = false)
  @Nullable Lengths lengths;

  static final class Lengths {
    @Option(
        names = "--wavelength",
        required = true,
        paramLabel = "METRES",
        description = "With the next two, gives the field of view and the masks' pitch.")
    double wavelength;

    @Option(
        names = "--focal-length",
        required = true,
        paramLabel = "METRES",
        description = "Of the lens.")
    double focalLength;

    @Option(
        names = "--detector-pitch",
        required = true,
        paramLabel = "METRES",
        description = "From one detector pixel to the next.")
    double detectorPitch;
  }

  @Option(names = "--overwrite", description = "Replace files of the same names.")
  boolean overwrite;

  @Mixin SettingOptions settings = new SettingOptions(Setting.SETUP);

  @Override
  public Integer call() throws IOException {
    Setup setup = settings.values(cli).toSetup();
    MaskFiles masks = MaskFiles.of(setup, shape, anchorGain.value());
    String sampling =
        lengths == null
            ? DetectorSampling.relation(shape)
            : new DetectorSampling(lengths.wavelength, lengths.focalLength, lengths.detectorPitch)
                .describe(shape);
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
    return ExitCode.DONE;
  }
}
