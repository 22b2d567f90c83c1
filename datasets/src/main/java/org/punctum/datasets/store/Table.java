package org.punctum.datasets.store;

import java.util.List;
import java.util.stream.Stream;
import org.apache.hadoop.fs.Path;

/** A folder of files in an output. */
public enum Table {
  /** A result's pixels. */
  SIGNALS("signals"),
  /** A result's verdict on each signal. */
  QUALITY("quality"),
  /** The only table of an output that is not a result. Its files lie in the output folder. */
  PLAIN(""),
  /** The older entries of the {@link InputLog}, in JSON. */
  INPUTS("_inputs");

  /** A signal's quality row goes before its pixels, and returns after them. */
  static final List<Table> IN_ORDER_OF_WITHDRAWAL = List.of(QUALITY, SIGNALS, PLAIN, INPUTS);

  static final List<Table> IN_ORDER_OF_RETURN = List.of(INPUTS, PLAIN, SIGNALS, QUALITY);

  private final String folder;

  Table(String folder) {
    this.folder = folder;
  }

  static boolean isFolderName(String name) {
    return Stream.of(values()).anyMatch(table -> table.folder.equals(name));
  }

  /** Returns this table's folder in the given output. */
  public Path in(Path output) {
    return folder.isEmpty() ? output : new Path(output, folder);
  }
}
