package org.punctum.core.text;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;

/** Writes numbers for people to read, and to type back as options. */
public final class Figures {
  private Figures() {}

  /** Finite numbers with so many decimals, between commas, and with no negative zero. */
  public static String list(List<Double> numbers, int decimals) {
    return numbers.stream()
        .map(n -> BigDecimal.valueOf(n).setScale(decimals, RoundingMode.HALF_UP).toPlainString())
        .collect(joining(","));
  }
}
