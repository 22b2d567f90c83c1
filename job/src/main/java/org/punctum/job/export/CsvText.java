package org.punctum.job.export;

import java.util.regex.Pattern;

/** Keeps a user's text from being run as a formula by a spreadsheet. */
public final class CsvText {
  /** What a spreadsheet would compute instead of show. A whole number is harmless. */
  private static final Pattern FORMULA = Pattern.compile("(?!-\\d+\\z)[=+@\\t\\r-]");

  private CsvText() {}

  public static String of(String cell) {
    return FORMULA.matcher(cell).lookingAt() ? "'" + cell : cell;
  }
}
