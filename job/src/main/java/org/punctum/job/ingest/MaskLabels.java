package org.punctum.job.ingest;

import java.util.Comparator;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalInt;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.punctum.core.contract.PunctumException;
import org.punctum.core.optics.MaskSet;
import org.punctum.core.text.TypedNumber;
import org.punctum.datasets.text.NumericOrder;
import org.punctum.datasets.text.Plural;

/** Numbers the masks that files or rows name: from 1, in numeric order of their labels. */
final class MaskLabels {
  private static final Comparator<String> ORDER =
      Comparator.<String>comparingDouble(
              label -> TypedNumber.parse(label).orElse(Double.POSITIVE_INFINITY))
          .thenComparing(
              label -> TypedNumber.parse(label).isPresent() ? "" : label.toLowerCase(Locale.ROOT),
              NumericOrder.NAMES);

  private final SortedMap<String, Integer> numbers = new TreeMap<>(ORDER);
  private final int masks;

  MaskLabels(Stream<String> labels, int masks) {
    this.masks = masks;
    labels.distinct().forEach(label -> numbers.put(label, 0));
    int rank = 0;
    for (Map.Entry<String, Integer> label : numbers.entrySet()) {
      label.setValue(++rank);
    }
  }

  /** Returns how many masks some labels name, if they are enough to find phase steps from. */
  static OptionalInt count(Stream<String> labels) {
    int count = new MaskLabels(labels, 0).numbers.size();
    return count >= MaskAxis.FEWEST_STEPS && count <= MaskSet.MAX_COUNT
        ? OptionalInt.of(count)
        : OptionalInt.empty();
  }

  /** Returns whether every label's number is certain, and refuses more labels than masks. */
  boolean areComplete(String source) {
    if (numbers.size() > masks) {
      throw new PunctumException(mismatch(source) + ". Check --masks.");
    }
    return numbers.size() == masks;
  }

  String mismatch(String source) {
    String shown = numbers.keySet().stream().limit(12).collect(Collectors.joining(", "));
    return "%s names %s (%s), but a signal has %s"
        .formatted(source, Plural.of(numbers.size(), "mask"), shown, masks);
  }

  /** Returns a label's mask, from 1. */
  int number(String label) {
    return Objects.requireNonNull(numbers.get(label));
  }
}
