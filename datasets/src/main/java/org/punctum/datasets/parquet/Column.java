package org.punctum.datasets.parquet;

import java.io.Serializable;
import org.punctum.core.signal.Precision;

/**
 * A top-level column of a file.
 *
 * @param index its place among the file's columns
 * @param type that of its values, or of its elements if it is a list
 * @param depth 0 for single values, 1 for lists and 2 for lists of lists
 * @param typeName as users would name it, such as {@code list<uint16>}
 */
public record Column(int index, String name, ColumnType type, int depth, String typeName)
    implements Serializable {
  public ColumnType.Kind kind() {
    return type.kind();
  }

  public boolean isList() {
    return depth > 0;
  }

  /** Tells whether a {@link ScalarCursor} reads it. */
  public boolean isScalar() {
    return !isList() && kind() != ColumnType.Kind.NESTED;
  }

  /** Tells whether it holds numbers, or flat lists of them. */
  public boolean isNumeric() {
    return type.isNumeric() && depth < 2;
  }

  /** Doubles stay doubles; every other number is read as a float. */
  public Precision precision() {
    return kind() == ColumnType.Kind.DOUBLE ? Precision.DOUBLE : Precision.FLOAT;
  }

  @Override
  public String toString() {
    return name + " (" + typeName + ")";
  }
}
