package org.punctum.datasets.table;

import java.util.Set;

/** The names of the columns that the tables share, and the size of a segment. */
public final class Columns {
  public static final String SIGNAL_ID = "signal_id";
  public static final String MASK = "mask";
  public static final String OFFSET = "offset";
  public static final String HEIGHT = "height";
  public static final String WIDTH = "width";
  public static final String INTENSITY = "intensity";
  public static final String RE = "re";
  public static final String IM = "im";
  public static final String VARIANCE = "variance";
  public static final String MEAN = "mean";
  public static final String INPUT_FILE_KEYS = "input_file_keys";
  public static final String INPUT_FINGERPRINT = "input_fingerprint";

  /** The id that stands for input rows without one. The quality table holds it as null. */
  public static final String MISSING_ID = "\0";

  /** The most values that the writers put in a row: one frame of 512×512. */
  public static final int LONGEST_SEGMENT = 1 << 18;

  private Columns() {}

  /** Returns a carried column's name in the quality table, and adds it to those that are taken. */
  public static String carriedName(String own, Set<String> taken) {
    String name = own;
    while (!taken.add(name)) {
      name = "input_" + name;
    }
    return name;
  }
}
