package org.punctum.datasets.text;

import java.util.Comparator;

/**
 * Orders names as people count: {@code Image5} before {@code Image10}, whatever the letter case.
 */
public final class NumericOrder {
  public static final Comparator<String> NAMES =
      ((Comparator<String>) NumericOrder::compare).thenComparing(Comparator.naturalOrder());

  private NumericOrder() {}

  private static int compare(String left, String right) {
    int i = 0;
    int j = 0;
    while (i < left.length() && j < right.length()) {
      int leftEnd = digitsEnd(left, i);
      int rightEnd = digitsEnd(right, j);
      boolean numbers = leftEnd > i && rightEnd > j;
      int order =
          numbers
              ? compareNumbers(left.substring(i, leftEnd), right.substring(j, rightEnd))
              : Character.toLowerCase(left.charAt(i)) - Character.toLowerCase(right.charAt(j));
      if (order != 0) {
        return order;
      }
      i = numbers ? leftEnd : i + 1;
      j = numbers ? rightEnd : j + 1;
    }
    return Integer.compare(left.length() - i, right.length() - j);
  }

  private static int compareNumbers(String left, String right) {
    int longer = Math.max(left.length(), right.length());
    return ("0".repeat(longer - left.length()) + left)
        .compareTo("0".repeat(longer - right.length()) + right);
  }

  private static int digitsEnd(String text, int from) {
    int end = from;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    return end;
  }
}
