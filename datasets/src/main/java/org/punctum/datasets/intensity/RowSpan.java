package org.punctum.datasets.intensity;

import java.io.Serializable;
import java.util.Comparator;

/**
 * The address of some of a signal's rows: {@code first} to before {@code end} in one row group.
 *
 * @param group the row group's number among all of the table's
 * @param mixed whether rows of other signals lie in between
 */
public record RowSpan(int group, long first, long end, boolean mixed) implements Serializable {
  public static final Comparator<RowSpan> IN_TABLE_ORDER =
      Comparator.comparingInt(RowSpan::group).thenComparingLong(RowSpan::first);
}
