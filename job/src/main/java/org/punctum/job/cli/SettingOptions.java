package org.punctum.job.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Syntax;
import org.punctum.datasets.masks.MaskTable;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Spec;

/** Gives a command an option for each of some {@link Setting}s of the solver. */
final class SettingOptions {
  /** The two alternatives to the paper's masks, which exclude each other. */
  private static final List<Setting<?>> MASKS = List.of(Setting.PHASE_STEPS, Setting.FRAME);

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
          if (!MASKS.contains(setting)) {
            mixin.addOption(option);
          } else {
            masks.addArg(option);
            if (setting.equals(Setting.FRAME)) {
              mixin.addArgGroup(masks.build());
            }
          }
        });
  }

  /** Returns what the user typed. It reads the file of measured masks, if one is named. */
  Setting.Values values(Cli cli) {
    Setting.Values values = new Setting.Values();
    options.forEach(
        (setting, option) -> {
          Object typed = option.getValue();
          if (typed != null && setting.equals(Setting.FRAME)) {
            values.set(Setting.FRAME, MaskTable.read(cli.hadoop(), cli.path(typed.toString())));
          } else if (typed != null) {
            values.parse(setting, typed.toString());
          }
        });
    return values;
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
