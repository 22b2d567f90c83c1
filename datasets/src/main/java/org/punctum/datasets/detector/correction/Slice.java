package org.punctum.datasets.detector.correction;

import java.io.Serializable;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.punctum.datasets.detector.array.Box;

/**
 * Indices as NumPy writes them, {@code start:stop:step}: from 0, with the stop left out.
 *
 * @param stop null for the end
 */
public record Slice(long start, @Nullable Long stop, long step) implements Serializable {
  public static final Slice ALL = new Slice(0, null, 1);
  private static final Pattern FORM = Pattern.compile("(\\d{0,18}):(\\d{0,18})(?::(\\d{0,18}))?");

  /** Returns nothing unless the text is a slice that can hold an index. */
  public static Optional<Slice> parse(String text) {
    Matcher parts = FORM.matcher(text.replace(" ", ""));
    if (!parts.matches()) {
      return Optional.empty();
    }
    long start = number(parts.group(1), 0);
    long stop = number(parts.group(2), Long.MAX_VALUE);
    long step = number(parts.group(3), 1);
    return start < stop && step > 0
        ? Optional.of(new Slice(start, stop == Long.MAX_VALUE ? null : stop, step))
        : Optional.empty();
  }

  public boolean fits(long size) {
    return start < size && (stop == null || stop <= size);
  }

  /** Returns how many of {@code size} indices the slice takes. */
  public long count(long size) {
    return Math.max(0, Box.ceilDiv((stop == null ? size : Math.min(stop, size)) - start, step));
  }

  /** Returns the slice's n-th index. */
  public long index(long n) {
    return start + n * step;
  }

  /** Returns n if this is the slice's n-th index, and -1 if the slice does not take it. */
  public long rankOf(long index) {
    boolean inside = index >= start && (stop == null || index < stop);
    return inside && (index - start) % step == 0 ? (index - start) / step : -1;
  }

  @Override
  public String toString() {
    return start + ":" + (stop == null ? "" : stop) + (step == 1 ? "" : ":" + step);
  }

  private static long number(@Nullable String digits, long absent) {
    return digits == null || digits.isEmpty() ? absent : Long.parseLong(digits);
  }
}
