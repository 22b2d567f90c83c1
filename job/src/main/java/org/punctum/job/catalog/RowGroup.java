package org.punctum.job.catalog;

import java.io.Serializable;

/**
 * The unit in which a table is read.
 *
 * @param file the index of its file in the {@link TableIndex}
 * @param index its number within that file
 */
public record RowGroup(int file, int index, long rows, long values) implements Serializable {
  /** Estimates how many values so many of its rows hold. */
  public long valuesIn(long someRows) {
    return (long) Math.ceil((double) values * someRows / rows);
  }
}
