package org.punctum.datasets.store;

import java.util.List;
import java.util.Map;

/**
 * What an output was made from.
 *
 * @param settings whatever decides the values, by option name; a later run must match them
 * @param inputs the files that the output has fully taken in
 */
public record Provenance(Map<String, String> settings, List<Input> inputs) {
  /** An input file as it was when read. A change of length or time makes it another input. */
  public record Input(String path, long length, long modified) {}
}
