package org.punctum.core.solve;

import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How a message spells a setting. Messages in {@code core} put it in backticks, with a value if one
 * is meant, as in "use `estimator ml`". Whoever shows the message spells that as its user would
 * type it.
 */
public enum Syntax {
  /** {@code --estimator ml}: for the command line, the SQL functions and the quality table. */
  OPTIONS,

  /** {@code estimator(ML)}: for the Java API. */
  JAVA;

  private static final Pattern MARKED = Pattern.compile("`([a-z-]+)(?: ([\\w,]+))?`");

  /** The options of other commands that messages mention. */
  private static final Set<String> OTHER_OPTIONS =
      Set.of(
          "anchor-gain",
          "exposure",
          "focus-on",
          "monitor",
          "no-unwrap",
          "photons",
          "precision",
          "pupil",
          "refocus",
          "refocus-range",
          "snr",
          "zernike");

  private static final Set<String> COMMANDS =
      Set.of("advise", "calibrate", "reconstruct", "simulate");

  /** Returns the message with its settings spelled out. Other text in backticks stays as it is. */
  public String spell(String message) {
    return MARKED.matcher(message).replaceAll(marked -> Matcher.quoteReplacement(spell(marked)));
  }

  private String spell(MatchResult marked) {
    String name = marked.group(1);
    String value = Objects.requireNonNullElse(marked.group(2), "");
    Optional<Setting<?>> setting = Setting.named(name);
    if (COMMANDS.contains(name)) {
      return this == OPTIONS ? "punctum " + name : "the command " + name;
    }
    if (setting.isEmpty() && !OTHER_OPTIONS.contains(name)) {
      return marked.group();
    }
    if (this == OPTIONS) {
      return ("--" + name + " " + value).strip();
    }
    // In Java, phase steps are estimated by giving none.
    String arguments = value.equals("auto") ? "" : value.toUpperCase(Locale.ROOT);
    return setting
        .map(known -> known.javaMethod() + "(" + arguments + ")")
        .orElse("the " + name + " option");
  }
}
