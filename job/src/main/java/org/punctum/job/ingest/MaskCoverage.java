package org.punctum.job.ingest;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.punctum.core.contract.PunctumException;
import org.punctum.datasets.text.Plural;

/**
 * Records which masks each signal has been given, to find a mask that is given twice or not at all.
 */
final class MaskCoverage {
  private final int masks;
  private final Map<String, String[]> sources = new LinkedHashMap<>();

  MaskCoverage(int masks) {
    this.masks = masks;
  }

  /** Records where a mask, counted from 1, comes from. */
  void add(String signal, int mask, String source) {
    String[] known = sources.computeIfAbsent(signal, key -> new String[masks]);
    if (known[mask - 1] != null) {
      throw new PunctumException(
          "%s and %s are both mask %s of the signal %s. Leave one out, or tell their signals apart."
              .formatted(known[mask - 1], source, mask, signal));
    }
    known[mask - 1] = source;
  }

  /** Returns a note on the signals that lack a mask, if any do. */
  Optional<String> gaps() {
    List<String> incomplete =
        sources.entrySet().stream()
            .filter(signal -> Arrays.asList(signal.getValue()).contains(null))
            .map(Map.Entry::getKey)
            .toList();
    return incomplete.stream()
        .findFirst()
        .map(
            first ->
                "A mask is missing from %s, such as %s. Until it comes, reconstruct rejects them."
                    .formatted(Plural.of(incomplete.size(), "signal"), first));
  }
}
