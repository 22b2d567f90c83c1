package org.punctum.datasets.intensity;

import java.io.Serializable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.punctum.core.signal.Precision;
import org.punctum.datasets.parquet.ColumnType;

/**
 * The types that a source gives to its result: the precision, the type of the ids, and the columns
 * that are carried over.
 *
 * @param carried the other columns, which go to {@code quality} where constant within a signal
 */
public record IntensitySchema(
    Precision precision, ColumnType idType, Map<String, ColumnType> carried)
    implements Serializable {
  public IntensitySchema {
    carried = Collections.unmodifiableMap(new LinkedHashMap<>(carried));
  }

  /** Returns the schema that holds the rows of two files. */
  public IntensitySchema merge(IntensitySchema other) {
    Map<String, ColumnType> both = new LinkedHashMap<>(carried);
    other.carried.forEach((name, type) -> both.merge(spelling(name), type, ColumnType::widen));
    return new IntensitySchema(
        precision == Precision.DOUBLE ? precision : other.precision, mergeId(other.idType), both);
  }

  private ColumnType mergeId(ColumnType other) {
    ColumnType wide = idType.widen(other);
    return wide.equals(ColumnType.DOUBLE) ? ColumnType.STRING : wide;
  }

  private String spelling(String name) {
    return carried.containsKey(name)
        ? name
        : carried.keySet().stream().filter(name::equalsIgnoreCase).findFirst().orElse(name);
  }
}
