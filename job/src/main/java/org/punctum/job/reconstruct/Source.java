package org.punctum.job.reconstruct;

import java.util.Map;
import java.util.function.Consumer;
import org.apache.hadoop.fs.Path;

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
   * @param settings the options of the ingest, which decide the result as the solver's do
   * @param ingest brings the table in the given folder up to date, as an incremental ingest does
   */
  record DetectorFiles(Path path, Map<String, String> settings, Consumer<Path> ingest)
      implements Source {}
}
