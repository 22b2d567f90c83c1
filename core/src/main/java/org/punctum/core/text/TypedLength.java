package org.punctum.core.text;

import java.text.Normalizer;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a length with its unit, such as 633nm or 0,139 µm. */
public final class TypedLength {
  private static final Pattern LENGTH = Pattern.compile("(.*?)\\s*([nuμmc]?m)");

  private static final Map<String, Double> PER_METRE =
      Map.of("nm", 1e9, "um", 1e6, "μm", 1e6, "mm", 1e3, "cm", 1e2, "m", 1.0);

  private TypedLength() {}

  /** Returns the length in metres, or nothing if the number or the unit is missing. */
  public static OptionalDouble metres(String text) {
    // This form turns the micro sign into the Greek letter.
    Matcher parts = LENGTH.matcher(Normalizer.normalize(text, Normalizer.Form.NFKC).strip());
    if (!parts.matches()) {
      return OptionalDouble.empty();
    }
    double perMetre = PER_METRE.getOrDefault(parts.group(2), Double.NaN);
    return TypedNumber.parse(parts.group(1)).stream().map(value -> value / perMetre).findFirst();
  }
}
