package org.punctum.job.ingest;

import java.util.List;
import java.util.Locale;
import org.punctum.datasets.store.Provenance.Skipped;

/**
 * What one run of ingest added.
 *
 * @param notes what the user should know, though the run succeeded
 * @param skipped the corrupt files that the table lacks, whichever run met them
 */
public record IngestSummary(Load load, long lostValues, List<String> notes, List<Skipped> skipped) {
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
}
