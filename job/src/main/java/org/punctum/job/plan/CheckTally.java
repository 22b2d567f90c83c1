package org.punctum.job.plan;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.punctum.core.solve.FittedFigures;
import org.punctum.core.solve.Quality;
import org.punctum.datasets.text.NumericOrder;

/**
 * What was fitted or repaired in some signals, and what could not be checked.
 *
 * @param unchecked the number of signals that lack each check
 * @param repaired the number with pixels that were solved without a lost value
 * @param fitted the number whose steps were estimated or fitted
 * @param examples the first few of those
 */
public record CheckTally(
    Map<String, Long> unchecked, long repaired, long fitted, List<Fitted> examples)
    implements Serializable {
  static final CheckTally NONE = new CheckTally(Map.of(), 0, 0, List.of());

  private static final int MOST_EXAMPLES = 2;

  /** A signal's fitted figures, by name. */
  public record Fitted(String signalId, Map<String, String> figures) implements Serializable {}

  CheckTally plus(String signalId, Quality quality) {
    int ownRepaired = quality.repairedPixels() > 0 ? 1 : 0;
    if (quality.unchecked().isEmpty() && quality.phaseSteps().isEmpty() && ownRepaired == 0) {
      return this;
    }
    Map<String, Long> own = new TreeMap<>();
    quality.unchecked().forEach(check -> own.put(check.text(), 1L));
    List<Fitted> example =
        quality.phaseSteps().isEmpty()
            ? List.of()
            : List.of(new Fitted(signalId, FittedFigures.of(column -> column.valueOf(quality))));
    return plus(new CheckTally(own, ownRepaired, example.size(), example));
  }

  CheckTally plus(CheckTally other) {
    Map<String, Long> sum = new TreeMap<>(unchecked);
    other.unchecked.forEach((check, signals) -> sum.merge(check, signals, Long::sum));
    return new CheckTally(
        sum,
        repaired + other.repaired,
        fitted + other.fitted,
        Stream.concat(examples.stream(), other.examples.stream())
            .sorted(Comparator.comparing(Fitted::signalId, NumericOrder.NAMES))
            .limit(MOST_EXAMPLES)
            .toList());
  }
}
