package org.punctum.datasets.store;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;

/**
 * A plain table being written, such as an intensity or a truth table.
 *
 * <pre>{@code
 * try (TableOutput output = TableOutput.begin(conf, path, mode)) {
 *   output.requireSameSettings(settings);
 *   Staging staging = output.staging();
 *   List<StagedFile> files = ...; // each task: staging.newFile(Table.PLAIN), staging.path(file)
 *   output.commit(files, new Provenance(settings, inputs));
 * }
 * }</pre>
 */
public final class TableOutput extends Output {
  private TableOutput(Configuration conf, Path path, WriteMode mode) {
    super(conf, path, OutputKind.TABLE, mode);
  }

  /** Opens a new or empty folder or, as the mode allows, a table that Punctum wrote. */
  public static TableOutput begin(Configuration conf, Path path, WriteMode mode) {
    return new TableOutput(conf, path, mode);
  }

  /**
   * Refuses what {@link #begin} would, writing nothing, and returns the table to continue.
   *
   * @param settings gives those of this run, beside what the last has recorded
   */
  public static Optional<Snapshot> preview(
      Configuration conf,
      Path path,
      WriteMode mode,
      Function<Provenance, Map<String, String>> settings) {
    return preview(conf, path, OutputKind.TABLE, mode, settings);
  }
}
