package org.punctum.job.cli;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.OpticalAxis.EmptyFrame;
import org.punctum.core.optics.Optics;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.detector.FrameStack;
import org.punctum.datasets.detector.Region;
import org.punctum.datasets.detector.correction.Crop;
import org.punctum.datasets.masks.MaskTable;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Gives a command an option for each of some {@link Setting}s of the solver. */
final class SettingOptions {
  /** The two alternatives to the paper's masks, which exclude each other. */
  private static final List<Setting<?>> MASK_SETS = List.of(Setting.PHASE_STEPS, Setting.FRAME);

  /** Other commands take these too, so one config file may hold them whatever its optics. */
  private static final List<Setting<?>> SHARED_LENGTHS =
      List.of(Setting.WAVELENGTH, Setting.FOCAL_LENGTH, Setting.PIXEL_PITCH);

  private static final int LARGEST_EMPTY = 1 << 26;

  private final Map<Setting<?>, OptionSpec> options = new LinkedHashMap<>();

  SettingOptions(List<Setting<?>> settings) {
    settings.forEach(setting -> options.put(setting, option(setting)));
  }

  /** Picocli calls this when it meets the mixin. */
  @Spec
  void addOptionsTo(CommandSpec mixin) {
    ArgGroupSpec.Builder masks = ArgGroupSpec.builder().exclusive(true);
    options.forEach(
        (setting, option) -> {
          if (!MASK_SETS.contains(setting)) {
            mixin.addOption(option);
          } else {
            masks.addArg(option);
            if (setting.equals(Setting.FRAME)) {
              mixin.addArgGroup(masks.build());
            }
          }
        });
  }

  Setting.Values values(Cli cli) {
    return values(cli, Crop.NONE);
  }

  /**
   * Returns what the user typed, having read the files that it names.
   *
   * @param crop of the frames, and so of the empty one
   */
  Setting.Values values(Cli cli, Crop crop) {
    Setting.Values values = new Setting.Values();
    options.forEach(
        (setting, option) -> {
          Object typed = option.getValue();
          if (typed != null && setting.equals(Setting.FRAME)) {
            values.set(Setting.FRAME, MaskTable.read(cli.hadoop(), cli.path(typed.toString())));
          } else if (typed != null && setting.equals(Setting.EMPTY)) {
            values.set(Setting.EMPTY, readEmpty(cli, typed.toString(), crop));
          } else if (typed != null
              && (!SHARED_LENGTHS.contains(setting)
                  || values.get(Setting.OPTICS) == Optics.BENCH)) {
            values.parse(setting, typed.toString());
          }
        });
    return values;
  }

  /** Returns an option's text, if it was given. */
  @Nullable String typed(Setting<?> setting) {
    OptionSpec option = options.get(setting);
    return option == null ? null : option.getValue();
  }

  /** Users who give phase steps mostly have fringes, for which the default optics is wrong. */
  void noteAssumedOptics(Cli cli, SolverSettings settings) {
    OptionSpec optics = options.get(Setting.OPTICS);
    if (settings.setup().masks().stepped() && optics != null && optics.getValue() == null) {
      cli.err()
          .println(
              "Note: assuming a lens (--optics fourier). Fringes and interferograms need --optics reference.");
    }
  }

  /** Several frames in the file are added up. */
  private static EmptyFrame readEmpty(Cli cli, String typed, Crop crop) {
    String[] parts = typed.split("::", 2);
    try (FrameStack stack =
        FrameStack.open(cli.hadoop(), cli.path(parts[0]), parts.length > 1 ? parts[1] : null)) {
      stack.requireIntensities();
      Region region = crop.in(stack.frameShape(), stack.name());
      if (region.pixels() > LARGEST_EMPTY) {
        throw new UsageException(
            "--empty " + typed + " is past the limit of 2^26 pixels. Use --roi.");
      }
      double[] sum = new double[(int) region.pixels()];
      double[] frame = new double[sum.length];
      for (long index = 0; index < stack.frameCount(); index++) {
        stack.read(index, region, frame);
        Arrays.setAll(sum, i -> sum[i] + frame[i]);
      }
      return EmptyFrame.of((int) region.height(), (int) region.width(), sum);
    }
  }

  private static OptionSpec option(Setting<?> setting) {
    OptionSpec.Builder option =
        OptionSpec.builder("--" + setting.name()).description(Syntax.OPTIONS.spell(setting.help()));
    if (setting.isSwitch()) {
      return option.type(boolean.class).initialValue(false).build();
    }
    if (setting.otherwise() instanceof Enum<?>) {
      option.completionCandidates(List.of(setting.label().split("\\|")));
    }
    return option.type(String.class).paramLabel(setting.label()).build();
  }
}
