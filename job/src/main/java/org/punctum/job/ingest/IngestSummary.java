package org.punctum.job.ingest;

import java.util.List;
import java.util.Locale;
import org.punctum.datasets.text.Plural;

/**
 * What one run of ingest added.
 *
 * @param datasets the names of those that were read, where files have several
 * @param notes what the user should know, though the run succeeded
 */
public record IngestSummary(
    long signals,
    long frames,
    long files,
    long values,
    long lostValues,
    List<String> datasets,
    List<String> notes) {
  /** Returns the summary as a sentence. */
  public String sentence() {
    if (frames == 0) {
      return "Nothing new to ingest.";
    }
    String from = datasets.size() == 1 ? " (" + datasets.get(0) + ")" : "";
    return String.format(
        Locale.ROOT,
        "Ingested %s of %s from %s%s. Lost values: %,d (%.2f %%).",
        Plural.of(frames, "frame"),
        Plural.of(signals, "signal"),
        Plural.of(files, "file"),
        from,
        lostValues,
        100.0 * (double) lostValues / (double) values);
  }
}
