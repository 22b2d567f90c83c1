package org.punctum.core.text;

import java.text.Normalizer;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** Reads numbers as people type them and spreadsheets save them. */
public final class TypedNumber {
  private static final Pattern NUMBER =
      Pattern.compile("[+-]?(\\d+([.,]\\d*)?|[.,]\\d+)([eE][+-]?\\d+)?");

  private TypedNumber() {}

  /**
   * Reads a finite number with a decimal point or comma, an exponent, and any typographic minus
   * sign.
   */
  public static OptionalDouble parse(String text) {
    String plain =
        Normalizer.normalize(text, Normalizer.Form.NFKC)
            .strip()
            .replace('−', '-')
            .replace('–', '-');
    if (!NUMBER.matcher(plain).matches()) {
      return OptionalDouble.empty();
    }
    double value = Double.parseDouble(plain.replace(',', '.'));
    return Double.isFinite(value) ? OptionalDouble.of(value) : OptionalDouble.empty();
  }
}
