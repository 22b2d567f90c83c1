package org.punctum.job.ingest;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.punctum.datasets.text.Plural;

/**
 * How much some pieces hold.
 *
 * @param datasets the names of those that are read, where files have several
 */
public record Load(long signals, long frames, long files, long values, List<String> datasets) {
  static Load of(List<Piece> pieces) {
    Map<String, Long> signals = new HashMap<>();
    pieces.stream()
        .map(Piece::shots)
        .forEach(
            shots -> shots.signalCounts().forEach((name, n) -> signals.merge(name, n, Math::max)));
    return new Load(
        signals.values().stream().mapToLong(Long::longValue).sum(),
        pieces.stream().mapToLong(Piece::frames).sum(),
        pieces.stream().map(piece -> piece.stack().path()).distinct().count(),
        pieces.stream().mapToLong(Piece::values).sum(),
        pieces.stream()
            .map(piece -> Objects.toString(piece.stack().name().dataset(), ""))
            .filter(name -> !name.isEmpty())
            .distinct()
            .toList());
  }

  @Override
  public String toString() {
    return "%s of %s from %s%s"
        .formatted(
            Plural.of(frames, "frame"),
            Plural.of(signals, "signal"),
            Plural.of(files, "file"),
            datasets.size() == 1 ? " (" + datasets.get(0) + ")" : "");
  }
}
