package org.punctum.udfs.sql;

import java.util.stream.Collectors;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.Setting;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Syntax;

/**
 * Reads the functions' {@code options}, which are written as on the command line: {@code '--optics
 * direct --anchor 7'}.
 */
final class SqlOptions {
  private SqlOptions() {}

  static SolverSettings parse(String text) {
    Setting.Values values = new Setting.Values();
    try {
      for (String option : text.strip().split("\\s+(?=--)", -1)) {
        if (!option.isEmpty()) {
          add(option, values);
        }
      }
      return values.toSettings();
    } catch (UsageException e) {
      throw new UsageException(Syntax.OPTIONS.spell(e.getMessage()));
    }
  }

  private static void add(String option, Setting.Values values) {
    String[] parts = option.split("\\s*=\\s*|\\s+", 2);
    Setting<?> setting =
        Setting.named(parts[0].startsWith("--") ? parts[0].substring(2) : "")
            .filter(known -> known.isSwitch() == (parts.length == 1))
            .orElseThrow(
                () ->
                    new UsageException(
                        "Cannot read the option '%s'. The SQL functions take %s, and with a value %s."
                            .formatted(option, names(true), names(false))));
    if (values.given(setting) != null) {
      throw new UsageException("The option --" + setting.name() + " is given twice.");
    }
    values.parse(setting, setting.isSwitch() ? "true" : parts[1]);
  }

  private static String names(boolean switches) {
    return Setting.ALL.stream()
        .filter(setting -> setting.isSwitch() == switches && !setting.label().equals("FILE"))
        .map(setting -> "--" + setting.name())
        .collect(Collectors.joining(", "));
  }
}
