package org.punctum.datasets.store;

import java.util.List;
import java.util.Map;
import org.punctum.datasets.parquet.TableFile;

/**
 * What an output was made from.
 *
 * @param settings whatever decides the values, by option name; a later run must match them
 * @param inputs every file that the output has read, once each
 * @param names the name that the signals of a detector file have been given, by its path
 * @param skipped the corrupt files that it has left out
 * @param origins the detector files of a result whose inputs are a table that 0.1.0 made of them
 */
public record Provenance(
    Map<String, String> settings,
    List<Input> inputs,
    Map<String, String> names,
    List<Skipped> skipped,
    List<Input> origins) {
  public Provenance(Map<String, String> settings, List<Input> inputs) {
    this(settings, inputs, Map.of(), List.of(), List.of());
  }

  /** Returns the files that the user gave. */
  public List<Input> givenFiles() {
    return origins.isEmpty() ? inputs : origins;
  }

  public Provenance withSettings(Map<String, String> others) {
    return new Provenance(others, inputs, names, skipped, origins);
  }

  /** A corrupt input, and what is wrong with it. */
  public record Skipped(Input file, String reason) {}

  /**
   * An input file.
   *
   * @param modified its time when these bytes were first read. With the path and the length, it
   *     stands for them
   * @param touched its time when last seen
   * @param checksum of its bytes, or empty if none was taken
   * @param settled false if the file has gone since, or was only partly used. It is read again when
   *     it is next found
   * @param links the files that hold its frames for it
   */
  public record Input(
      String path,
      long length,
      long modified,
      long touched,
      String checksum,
      boolean settled,
      List<String> links) {
    public Input(String path, long length, long modified) {
      this(path, length, modified, modified, "", true, List.of());
    }

    public static Input of(TableFile file) {
      return new Input(file.path(), file.length(), file.modified());
    }

    public Input withChecksum(String sum) {
      return new Input(path, length, modified, touched, sum, settled, links);
    }

    public Input withSettled(boolean now) {
      return new Input(path, length, modified, touched, checksum, now, links);
    }

    public Input withLinks(List<String> files) {
      return new Input(path, length, modified, touched, checksum, settled, files);
    }
  }
}
