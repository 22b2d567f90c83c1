package org.punctum.job.cli;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.punctum.core.contract.UsageException;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgGroupSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Options from a properties file, turned into the flags that the user did not give. One file may
 * serve several commands: each takes the keys it knows, and a key that none knows is an error.
 */
final class ConfigFile {
  static final String OPTION = "--config";

  private static final Set<String> YES = Set.of("true", "yes", "on", "1", "");
  private static final Set<String> NO = Set.of("false", "no", "off", "0");

  /** The command line with the file's options added, and the file's {@code spark.*} keys. */
  record Merged(List<String> args, Map<String, String> sparkSettings) {}

  private final String name;
  private final CommandLine command;
  private final List<String> typed;

  private ConfigFile(String name, CommandLine command, List<String> typed) {
    this.name = name;
    this.command = command;
    this.typed = typed;
  }

  static Merged mergeInto(List<String> args, CommandLine command) {
    for (int i = 0; i < args.size(); i++) {
      if (args.get(i).startsWith(OPTION + "=")) {
        return new ConfigFile(args.get(i).substring(OPTION.length() + 1), command, args).merge();
      }
      if (args.get(i).equals(OPTION) && i + 1 < args.size()) {
        return new ConfigFile(args.get(i + 1), command, args).merge();
      }
    }
    return new Merged(args, Map.of());
  }

  private Merged merge() {
    List<String> args = new ArrayList<>(typed);
    Map<String, String> spark = new LinkedHashMap<>();
    PropertiesFile.read(name)
        .forEach(
            (key, value) -> {
              if (key.startsWith("spark.")) {
                spark.put(key, value);
              } else {
                String flag = flagOf(key);
                Optional.ofNullable(command.getCommandSpec().findOption(flag))
                    .filter(option -> !overruled(option))
                    .flatMap(option -> argument(option, key, value))
                    .ifPresent(args::add);
              }
            });
    return new Merged(args, spark);
  }

  private String flagOf(String key) {
    String plain = key.toLowerCase(Locale.ROOT).replace('_', '-').replaceFirst("^--", "");
    Set<String> known = new TreeSet<>();
    for (CommandLine sibling : command.getCommandSpec().root().subcommands().values()) {
      sibling.getCommandSpec().options().forEach(o -> known.add(o.longestName().substring(2)));
    }
    known.removeAll(Set.of("config", "help"));
    if (!known.contains(plain)) {
      throw new UsageException(
          name + " has the unknown key '" + key + "'." + Spelling.suggest(plain, known));
    }
    return "--" + plain;
  }

  /** A flag wins over its own key, and over the keys of the options that it excludes. */
  private boolean overruled(OptionSpec option) {
    ArgGroupSpec group = option.group();
    List<OptionSpec> rivals =
        group != null && group.exclusive() ? group.options() : List.of(option);
    return rivals.stream()
        .flatMap(rival -> List.of(rival.names()).stream())
        .anyMatch(flag -> typed.stream().anyMatch(a -> a.equals(flag) || a.startsWith(flag + "=")));
  }

  private Optional<String> argument(OptionSpec option, String key, String value) {
    if (!option.typeInfo().isBoolean()) {
      return Optional.of(option.longestName() + "=" + value);
    }
    String word = value.toLowerCase(Locale.ROOT);
    if (!YES.contains(word) && !NO.contains(word)) {
      throw new UsageException(name + " sets " + key + " to '" + value + "'. Use true or false.");
    }
    return YES.contains(word) ? Optional.of(option.longestName()) : Optional.empty();
  }
}
