package org.punctum.datasets.parquet;

import java.io.Serializable;
import org.punctum.core.signal.Precision;

/** A column to be written. The elements of a list are floats or doubles. */
public record Field(String name, ColumnType type, boolean isList) implements Serializable {
  public static Field scalar(String name, ColumnType type) {
    return new Field(name, type, false);
  }

  public static Field list(String name, Precision precision) {
    boolean wide = precision == Precision.DOUBLE;
    return new Field(name, wide ? ColumnType.DOUBLE : ColumnType.FLOAT, true);
  }
}
