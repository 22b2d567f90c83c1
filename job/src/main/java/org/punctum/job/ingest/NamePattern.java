package org.punctum.job.ingest;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.detector.DetectorFile;

/**
 * Reads a signal and a mask from the end of a path. The pattern is literal text with {@code
 * {mask}}, {@code {signal}} and {@code *}, or a regular expression with groups of those two names.
 */
final class NamePattern {
  private static final Pattern TOKEN = Pattern.compile("\\{(mask|signal)\\}|\\*|.", Pattern.DOTALL);

  /**
   * What a path says.
   *
   * @param signal the folder above what the pattern matched, a slash and the signal's name
   */
  record Match(String signal, String mask) {}

  private final String text;
  private final Pattern regex;
  private final boolean namesSignal;

  NamePattern(String text) {
    this.text = text;
    String body = text.contains("(?<") ? text.replaceFirst("^\\^", "") : translate(text);
    if (!body.contains("(?<mask>")) {
      throw new UsageException(
          "--pattern " + text + " lacks {mask}. An example: '{signal}_{mask}.tif'.");
    }
    namesSignal = body.contains("(?<signal>");
    try {
      regex =
          Pattern.compile(
              "^(?<above>.*/)(?:" + body + ")(?:\\.[^/.]+)??$", Pattern.CASE_INSENSITIVE);
    } catch (PatternSyntaxException e) {
      throw new UsageException("--pattern " + text + " is not valid: " + e.getDescription() + ".");
    }
  }

  Optional<Match> match(String path) {
    Matcher parts = regex.matcher(path);
    if (!parts.matches() || parts.group("mask") == null) {
      return Optional.empty();
    }
    int from = parts.end("above");
    int stemEnd = path.lastIndexOf('/') + 1 + DetectorFile.stem(new Path(path)).length();
    String signal =
        namesSignal
            ? Objects.toString(parts.group("signal"), "")
            : path.substring(from, parts.start("mask"))
                + path.substring(parts.end("mask"), Math.max(parts.end("mask"), stemEnd));
    String name = signal.replaceAll("^[-_ ./]+|[-_ ./]+$", "").replace('/', '_');
    return Optional.of(
        new Match(
            path.substring(0, from) + (name.isEmpty() ? "signal" : name), parts.group("mask")));
  }

  @Override
  public String toString() {
    return text;
  }

  /**
   * A mask's label is a number, or letters and digits, so that it cannot swallow a separator or an
   * extension.
   */
  private static String translate(String text) {
    return TOKEN
        .matcher(text)
        .replaceAll(
            token ->
                Matcher.quoteReplacement(
                    switch (token.group()) {
                      case "{mask}" ->
                          "(?<mask>(?:(?<![\\p{L}\\p{N}])[-+])?(?:\\d+[.,]\\d+|[\\p{L}\\p{N}]+))";
                      case "{signal}" -> "(?<signal>[^/]+?)";
                      case "*" -> "[^/]*?";
                      default -> Pattern.quote(token.group());
                    }));
  }
}
