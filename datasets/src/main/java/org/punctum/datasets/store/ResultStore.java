package org.punctum.datasets.store;

import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.Path;
import org.punctum.core.contract.PunctumException;

/** A result being written: {@code signals}, {@code quality}, the record and the summary. */
public final class ResultStore extends Output {
  private ResultStore(Configuration conf, Path path, WriteMode mode) {
    super(conf, path, OutputKind.RESULT, mode);
  }

  /** Opens a new or empty folder or, as the mode allows, an existing result. */
  public static ResultStore begin(Configuration conf, Path path, WriteMode mode) {
    return new ResultStore(conf, path, mode);
  }

  /** Refuses what {@link #begin} would, writing nothing, and returns the result to continue. */
  public static Optional<Snapshot> preview(
      Configuration conf,
      Path path,
      WriteMode mode,
      Function<Provenance, Map<String, String>> settings) {
    return preview(conf, path, OutputKind.RESULT, mode, settings);
  }

  /** Returns where release 0.1.0 kept the intensity table of a result made from detector files. */
  public static Path ingestFolderOf(Path result) {
    return new OutputLayout(result).ingested();
  }

  /** Returns where {@code --export} writes. */
  public static Path exportFolderOf(Path result) {
    return new Path(result, OutputLayout.EXPORT);
  }

  /** Returns the file that says what {@code --export} has written. */
  public static Path exportStateOf(Path result) {
    return new OutputLayout(result).exportState();
  }

  /**
   * Stores an object as JSON in a file outside any result. If it cannot be written, the old one
   * goes all the same.
   */
  public static void writeSummary(Configuration conf, Path file, Object summary) {
    WholeFile.Content json = out -> out.write(RecordFile.json(summary));
    try {
      WholeFile.write(conf, file, json);
    } catch (PunctumException full) {
      WholeFile.delete(conf, file);
      WholeFile.write(conf, file, json);
    }
  }

  /**
   * Names a new folder for files that must outlast the commits. It is deleted when the run ends.
   */
  public Path newScratchFolder() {
    return nextScratchFolder();
  }

  /** Stores an object as {@code _summary.json}, if the folder holds a result. */
  public void writeSummary(Object summary) {
    replaceSummary(summary);
  }
}
