package org.punctum.datasets.parquet;

import java.io.Serializable;
import org.punctum.core.signal.Precision;

/** A column to be written. The elements of a list are floats or doubles. */
public record OutputColumn(String name, ColumnType type, boolean isList) implements Serializable {
  public static OutputColumn scalar(String name, ColumnType type) {
    return new OutputColumn(name, type, false);
  }

  public static OutputColumn list(String name, Precision precision) {
    boolean wide = precision == Precision.DOUBLE;
    return new OutputColumn(name, wide ? ColumnType.DOUBLE : ColumnType.FLOAT, true);
  }
}
