package org.punctum.job.ingest;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.punctum.datasets.store.Provenance.Skipped;
import org.punctum.datasets.text.Plural;

/**
 * What one run of ingest added.
 *
 * @param notes what the user should know, though the run succeeded
 * @param skipped the corrupt files that the table lacks, whichever run met them
 */
public record IngestSummary(
    FrameCounts load, long lostValues, List<String> notes, List<Skipped> skipped) {
  /** Returns the summary as a sentence. */
  public String sentence() {
    if (load.frames() == 0) {
      return "Nothing new to ingest.";
    }
    return String.format(
        Locale.ROOT,
        "Ingested %s. Lost values: %,d (%.2f %%).",
        load,
        lostValues,
        100.0 * (double) lostValues / (double) load.values());
  }

  /**
   * How much some pieces hold.
   *
   * @param datasets the names of those that are read, where files have several
   */
  public record FrameCounts(
      long signals, long frames, long files, long values, List<String> datasets) {
    static FrameCounts of(List<MappedStack> stacks) {
      Map<String, Long> signals = new HashMap<>();
      stacks.stream()
          .map(MappedStack::mapping)
          .forEach(
              mapping ->
                  mapping.signalCounts().forEach((name, n) -> signals.merge(name, n, Math::max)));
      return new FrameCounts(
          signals.values().stream().mapToLong(Long::longValue).sum(),
          stacks.stream().mapToLong(MappedStack::frames).sum(),
          stacks.stream().map(mapped -> mapped.stack().path()).distinct().count(),
          stacks.stream().mapToLong(MappedStack::values).sum(),
          stacks.stream()
              .map(mapped -> Objects.toString(mapped.stack().name().dataset(), ""))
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
}
