package org.punctum.job.inspect;

import java.io.Serializable;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.Plural;

/**
 * Counts signals by category, such as their shape, and keeps an example of each. Beyond 50
 * categories, the rest are counted together.
 */
final class CategoryCounts implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final int MOST = 50;
  private static final String OTHERS = "others";

  /** So many signals, one of which is named, with the text in its own words. */
  record Kind(String text, long signals, String example, String wording) implements Serializable {}

  private final Map<String, Kind> kinds = new HashMap<>();

  void add(String text, String signalId) {
    add(text, signalId, text);
  }

  void add(String text, String signalId, String wording) {
    add(new Kind(text, 1, signalId, wording));
  }

  CategoryCounts merge(CategoryCounts other) {
    other.kinds.values().forEach(this::add);
    return this;
  }

  List<Kind> commonestFirst() {
    return kinds.values().stream()
        .sorted(Comparator.comparingLong(Kind::signals).reversed().thenComparing(Kind::text))
        .toList();
  }

  /** Returns how many signals each text has. */
  Map<String, Long> counts() {
    Map<String, Long> counts = new LinkedHashMap<>();
    commonestFirst().forEach(kind -> counts.put(kind.text(), kind.signals()));
    return counts;
  }

  /** Warns of the commonest kinds after the first {@code usual}. The {@code %s} is their text. */
  void warn(Findings findings, int usual, String problem) {
    commonestFirst().stream()
        .skip(usual)
        .limit(10)
        .forEach(
            kind ->
                findings.warn(
                    "%s, such as %s: %s"
                        .formatted(
                            Plural.of(kind.signals(), "signal"),
                            kind.example(),
                            problem.formatted(kind.wording()))));
  }

  private void add(Kind kind) {
    String key = kinds.size() < MOST || kinds.containsKey(kind.text()) ? kind.text() : OTHERS;
    Kind known = kinds.get(key);
    Kind first =
        known != null && NumericOrder.NAMES.compare(known.example(), kind.example()) <= 0
            ? known
            : kind;
    long signals = kind.signals() + (known == null ? 0 : known.signals());
    kinds.put(
        key, new Kind(key, signals, first.example(), key.equals(OTHERS) ? key : first.wording()));
  }
}
