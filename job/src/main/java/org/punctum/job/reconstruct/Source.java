package org.punctum.job.reconstruct;

import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;
import org.punctum.job.ingest.IngestSettings;
import org.punctum.job.ingest.IngestSummary;

/** Where a run's intensities come from. */
public sealed interface Source {
  /** Returns the input as the user named it. */
  Path path();

  static Source table(Path path) {
    return new IntensityTable(path);
  }

  /** A Parquet file, a folder of them or a glob. */
  record IntensityTable(Path path) implements Source {}

  /**
   * Detector files, which are ingested on the way.
   *
   * @param settings of the ingest, which decide the result as the solver's do
   * @param onIngested hears what the ingest did
   */
  record DetectorFiles(Path path, IngestSettings settings, Consumer<IngestSummary> onIngested)
      implements Source {}
}
