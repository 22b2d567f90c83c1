package org.punctum.datasets.parquet;

import java.io.Serializable;

/**
 * What a column, or each element of a list column, holds.
 *
 * @param precision the most decimal digits of an integer or a decimal, otherwise 0
 * @param scale a decimal's digits after the point, otherwise 0
 */
public record ColumnType(Kind kind, int precision, int scale) implements Serializable {
  public static final ColumnType BOOLEAN = of(Kind.BOOLEAN);
  public static final ColumnType INT = new ColumnType(Kind.INTEGER, 10, 0);
  public static final ColumnType LONG = new ColumnType(Kind.INTEGER, 19, 0);
  public static final ColumnType UNSIGNED_LONG = new ColumnType(Kind.INTEGER, 20, 0);
  public static final ColumnType FLOAT = of(Kind.FLOAT);
  public static final ColumnType DOUBLE = of(Kind.DOUBLE);
  public static final ColumnType STRING = of(Kind.STRING);

  /** The kinds of value, each with the Java class that stands for it. */
  public enum Kind {
    /** Boolean. */
    BOOLEAN,
    /** Long; BigInteger for an unsigned value past 2^63 − 1. */
    INTEGER,
    /** Float, for half precision too. */
    FLOAT,
    /** Double. */
    DOUBLE,
    /** BigDecimal. */
    DECIMAL,
    /** String, for UUIDs and times of day too; bytes that are not UTF-8 become hexadecimal. */
    STRING,
    /** LocalDate. */
    DATE,
    /** Instant. */
    TIMESTAMP,
    /** LocalDateTime. */
    LOCAL_TIMESTAMP,
    /** A struct, a map, or lists more than two deep. */
    NESTED
  }

  static ColumnType of(Kind kind) {
    return new ColumnType(kind, 0, 0);
  }

  public boolean isNumeric() {
    return kind == Kind.INTEGER
        || kind == Kind.FLOAT
        || kind == Kind.DOUBLE
        || kind == Kind.DECIMAL;
  }

  /** Returns a type for the values of both, for a column whose files disagree. */
  public ColumnType widen(ColumnType other) {
    if (equals(other)) {
      return this;
    }
    if (kind == Kind.INTEGER && other.kind == Kind.INTEGER) {
      boolean unsigned = equals(UNSIGNED_LONG) || other.equals(UNSIGNED_LONG);
      return unsigned ? new ColumnType(Kind.DECIMAL, UNSIGNED_LONG.precision, 0) : LONG;
    }
    return isNumeric() && other.isNumeric() ? DOUBLE : STRING;
  }
}
