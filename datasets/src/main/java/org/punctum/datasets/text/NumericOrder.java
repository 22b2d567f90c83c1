package org.punctum.datasets.text;

import java.math.BigDecimal;
import java.util.Comparator;

/**
 * Orders names as people count: {@code Image5} before {@code Image10}, whatever the letter case,
 * {@code 0.25} before {@code 0.5}, and {@code x_-2} before {@code x_-1}. A hyphen after a word, as
 * in {@code scan-1}, is no minus.
 */
public final class NumericOrder {
  public static final Comparator<String> NAMES =
      ((Comparator<String>) NumericOrder::compare).thenComparing(Comparator.naturalOrder());

  private NumericOrder() {}

  private static int compare(String left, String right) {
    int i = commonStart(left, right);
    int j = i;
    while (i < left.length() && j < right.length()) {
      int leftEnd = numberEnd(left, i);
      int rightEnd = numberEnd(right, j);
      boolean numbers = leftEnd > i && rightEnd > j;
      int order =
          numbers
              ? compareNumbers(left.substring(i, leftEnd), right.substring(j, rightEnd))
              : rank(left, i, leftEnd) - rank(right, j, rightEnd);
      if (order != 0) {
        return order;
      }
      i = numbers ? leftEnd : i + 1;
      j = numbers ? rightEnd : j + 1;
    }
    return Integer.compare(left.length() - i, right.length() - j);
  }

  /**
   * Paths are mostly the same. Returns how much of that can be skipped without cutting a number.
   */
  private static int commonStart(String left, String right) {
    int end = 0;
    while (end < Math.min(left.length(), right.length()) && left.charAt(end) == right.charAt(end)) {
      end++;
    }
    while (end > 0 && (isDigit(left, end - 1) || ".-".indexOf(left.charAt(end - 1)) >= 0)) {
      end--;
    }
    return end;
  }

  private static int rank(String text, int at, int numberEnd) {
    return numberEnd > at ? '0' : Character.toLowerCase(text.charAt(at));
  }

  private static int compareNumbers(String left, String right) {
    if (left.length() == right.length()
        && digitsEnd(left, 0) + digitsEnd(right, 0) == 2 * left.length()) {
      return left.compareTo(right);
    }
    return new BigDecimal(left).compareTo(new BigDecimal(right));
  }

  /** Returns where a number ends that begins here. The parts of 1.2.3 are whole numbers. */
  private static int numberEnd(String text, int from) {
    boolean minus =
        text.charAt(from) == '-' && (from == 0 || "/_= ([,-".indexOf(text.charAt(from - 1)) >= 0);
    int start = minus ? from + 1 : from;
    int end = digitsEnd(text, start);
    if (end == start) {
      return from;
    }
    boolean decimal =
        isPoint(text, end) && !isPoint(text, start - 1) && !isPoint(text, digitsEnd(text, end + 1));
    return decimal ? digitsEnd(text, end + 1) : end;
  }

  private static boolean isPoint(String text, int at) {
    return isDigit(text, at - 1) && isDigit(text, at + 1) && text.charAt(at) == '.';
  }

  private static int digitsEnd(String text, int from) {
    int end = from;
    while (isDigit(text, end)) {
      end++;
    }
    return end;
  }

  private static boolean isDigit(String text, int at) {
    return at >= 0 && at < text.length() && text.charAt(at) >= '0' && text.charAt(at) <= '9';
  }
}
