package org.punctum.job.cli;

import java.io.IOException;
import java.io.StringReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.datasets.text.TypedText;

/** A properties file as people type it: any usual encoding, stray spaces, quotes and comments. */
final class PropertiesFile {
  private static final long MAX_BYTES = 1 << 20;

  /** A backslash, with what follows it if the two are an escape that a program would write. */
  private static final Pattern BACKSLASH =
      Pattern.compile("\\\\([\\\\:=#! \r\n]|u\\p{XDigit}{4})?");

  private static final Pattern QUOTED = Pattern.compile("([\"'])(.*)\\1(\\s+#.*)?");

  private PropertiesFile() {}

  static Map<String, String> read(String name) {
    Map<String, String> entries = new LinkedHashMap<>();
    // Properties alone would let the last of two values for a key win in silence.
    Properties parser =
        new Properties() {
          @Override
          public synchronized @Nullable Object put(Object key, Object value) {
            String plain = plain(value.toString());
            String earlier = entries.put(key.toString(), plain);
            if (earlier != null && !earlier.equals(plain)) {
              throw new UsageException(
                  "%s sets %s to both '%s' and '%s'. Keep one."
                      .formatted(name, key, earlier, plain));
            }
            return earlier;
          }
        };
    try {
      parser.load(new StringReader(keepBackslashes(text(name))));
    } catch (IOException e) {
      throw new UsageException("Cannot read the config file " + name + ": " + e.getMessage());
    }
    return entries;
  }

  private static String text(String name) throws IOException {
    Path file = Path.of(name);
    if (!Files.exists(file) || Files.isDirectory(file)) {
      throw new UsageException("There is no config file " + name + ". Give a local file.");
    }
    if (Files.size(file) > MAX_BYTES) {
      throw new UsageException(name + " is over 1 MiB, too large for a config file.");
    }
    return TypedText.decode(Files.readAllBytes(file), name).text();
  }

  /** Doubles the backslashes of patterns and Windows paths, which the parser would drop. */
  private static String keepBackslashes(String text) {
    return BACKSLASH
        .matcher(text)
        .replaceAll(m -> Matcher.quoteReplacement(m.group(1) == null ? "\\\\" : m.group()));
  }

  private static String plain(String value) {
    Matcher quoted = QUOTED.matcher(value.strip());
    return quoted.matches() ? quoted.group(2) : value.replaceFirst("\\s+#\\s.*", "").strip();
  }
}
