package org.punctum.job.report;

import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.punctum.datasets.text.Plural;
import org.punctum.job.picture.Scale;

/**
 * Counts positive values in logarithmic bins. Its memory does not grow with the number of values.
 */
final class Histogram {
  /** Fine enough that a bin's centre is within 0.06 % of its values. */
  private static final double BINS_PER_DECADE = 2000;

  private static final int BARS = 30;

  private final NavigableMap<Integer, Long> bins = new TreeMap<>();
  private long positive;
  private long zeros;
  private long unknown;

  void add(double value) {
    if (value > 0 && Double.isFinite(value)) {
      bins.merge((int) Math.floor(Math.log10(value) * BINS_PER_DECADE), 1L, Long::sum);
      positive++;
    } else if (value == 0) {
      zeros++;
    } else {
      unknown++;
    }
  }

  /** Returns the lower median of the known values, or NaN if there are none. */
  double median() {
    long half = (positive + zeros + 1) / 2;
    long seen = zeros;
    if (seen >= half) {
      return zeros == 0 ? Double.NaN : 0;
    }
    for (Map.Entry<Integer, Long> bin : bins.entrySet()) {
      seen += bin.getValue();
      if (seen >= half) {
        return value(bin.getKey() + 0.5);
      }
    }
    throw new IllegalStateException("the bins hold fewer values than were added");
  }

  Html render(String title) {
    return Html.of(
        "<figure class=\"card\"><h3>%s</h3>%s%s%s</figure>",
        title,
        bins.size() > 1 ? bars(title) : inWords(),
        leftOut(zeros, "at exactly zero"),
        leftOut(unknown, "without a finite value"));
  }

  /** A histogram of one value would show nothing. */
  private Html inWords() {
    if (bins.isEmpty()) {
      return Html.of("<p>No signal has a value above zero.</p>");
    }
    String value = Scale.label(value(bins.firstKey() + 0.5));
    return Html.of("<p><b>%s</b> for %s.</p>", value, Plural.of(positive, "signal"));
  }

  private Html bars(String title) {
    int step = (bins.lastKey() - bins.firstKey()) / BARS + 1;
    int first = (bins.firstKey() + bins.lastKey() + 1 - step * BARS) >> 1;
    long[] counts = new long[BARS];
    bins.forEach((bin, count) -> counts[(bin - first) / step] += count);
    long tallest = IntStream.range(0, BARS).mapToLong(bar -> counts[bar]).max().orElseThrow();
    List<Html> bars =
        IntStream.range(0, BARS)
            .mapToObj(bar -> bar(counts[bar], tallest, first + bar * step, step))
            .toList();
    return Html.of(
        """
        <div class="bars" role="img" aria-label="%1$s: histogram from %2$s to %4$s">%5$s</div>
        <div class="ends"><span>%2$s</span><span>%3$s</span><span>%4$s</span></div>
        <figcaption>Log scale; median about %6$s; tallest bar %7$s.\
        </figcaption>""",
        title,
        label(first),
        label(first + step * BARS / 2),
        label(first + step * BARS),
        bars,
        Scale.label(median()),
        Plural.of(tallest, "signal"));
  }

  /** A bar that is not empty stays visible beside one a million times taller. */
  private static Html bar(long count, long tallest, int from, int step) {
    return Html.of(
        "<div style=\"height:%.1f%%\" title=\"%s to %s: %,d\"></div>",
        count == 0 ? 0 : Math.max(2, 100.0 * count / tallest),
        label(from),
        label(from + step),
        count);
  }

  private static Html leftOut(long count, String which) {
    return count == 0
        ? Html.NONE
        : Html.of("<p class=\"note\">Not drawn: %s %s.</p>", Plural.of(count, "signal"), which);
  }

  private static String label(int bin) {
    return Scale.label(value(bin));
  }

  private static double value(double bin) {
    return Math.pow(10, bin / BINS_PER_DECADE);
  }
}
