package org.punctum.job.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Locale;
import java.util.regex.Pattern;
import org.apache.commons.codec.digest.DigestUtils;

/**
 * Names a signal's files after its id. A name has only ASCII letters, digits, "-", "_" and "~", so
 * it cannot leave the folder, imitate a suffix, or be altered by a file system. Different ids get
 * names that differ in more than letter case.
 */
final class FileNames {
  private static final int MAX_LENGTH = 100;
  private static final int DIGEST_DIGITS = 16;
  private static final Pattern UNSAFE = Pattern.compile("[^A-Za-z0-9_-]");
  private static final Pattern SHORT_ASCII = Pattern.compile("[ -~]{1," + MAX_LENGTH + "}");
  private static final Pattern WINDOWS_DEVICE =
      Pattern.compile("con|prn|aux|nul|com\\d|lpt\\d", Pattern.CASE_INSENSITIVE);

  private FileNames() {}

  /** Returns what ids have in common if they would take the same name. */
  static String clashKey(String id) {
    return of(id, false).toLowerCase(Locale.ROOT);
  }

  /**
   * Returns the name without its suffix.
   *
   * @param clashes whether another id has the same {@link #clashKey}
   */
  static String of(String id, boolean clashes) {
    String readable =
        UNSAFE.matcher(id.substring(0, Math.min(id.length(), MAX_LENGTH))).replaceAll("_");
    if (clashes || !SHORT_ASCII.matcher(id).matches() || WINDOWS_DEVICE.matcher(id).matches()) {
      return readable + "~" + DigestUtils.sha256Hex(id.getBytes(UTF_8)).substring(0, DIGEST_DIGITS);
    }
    return readable;
  }
}
