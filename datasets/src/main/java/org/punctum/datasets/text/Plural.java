package org.punctum.datasets.text;

import java.util.Locale;

/** Writes a count with its noun, as in "1 signal" and "2 signals". */
public final class Plural {
  private Plural() {}

  /** Returns "1 signal" or "1,200 signals". */
  public static String of(long count, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", count, noun, count == 1 ? "" : "s");
  }
}
