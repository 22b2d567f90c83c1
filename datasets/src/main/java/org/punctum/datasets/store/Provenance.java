package org.punctum.datasets.store;

import java.util.List;
import java.util.Map;
import org.punctum.datasets.parquet.TableFile;

/**
 * What an output was made from.
 *
 * @param settings whatever decides the values, by option name; a later run must match them
 * @param inputs the files that the output has read completely
 * @param skipped the corrupt files that it has left out
 * @param origins the detector files, if a result was made from such
 * @param counts a result's signals by status
 */
public record Provenance(
    Map<String, String> settings,
    List<Input> inputs,
    List<Skipped> skipped,
    List<Input> origins,
    Map<String, Long> counts) {
  public Provenance(Map<String, String> settings, List<Input> inputs) {
    this(settings, inputs, List.of(), List.of(), Map.of());
  }

  /** A corrupt input, and what is wrong with it. */
  public record Skipped(Input file, String reason) {}

  /** An input file as it was when read. A change of length or time makes it another input. */
  public record Input(String path, long length, long modified) {
    public static Input of(TableFile file) {
      return new Input(file.path(), file.length(), file.modified());
    }
  }
}
