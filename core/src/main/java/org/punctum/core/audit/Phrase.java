package org.punctum.core.audit;

import java.util.Locale;

/** Formats reasons alike in every locale. */
final class Phrase {
  private Phrase() {}

  @SuppressWarnings("AnnotateFormatMethod") // The annotation would be core's only use of its jar.
  static String of(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
