package org.punctum.datasets.parquet;

import java.util.Locale;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.Type;
import org.punctum.datasets.parquet.ColumnType.Kind;

/**
 * How the values of a primitive field are stored, and what they mean.
 *
 * @param width bytes a value; 0 where each has its own length
 * @param nanosPerTick the unit of a time or timestamp
 */
record PrimitiveField(
    Type physical,
    int width,
    Meaning meaning,
    ColumnType type,
    String typeName,
    long nanosPerTick) {
  private static final int WIDEST = 1 << 16;
  private static final int MOST_DIGITS = 1000;
  private static final long MILLI = 1_000_000;
  private static final long MICRO = 1_000;

  /** What the physical type and the column's type leave unsaid. */
  enum Meaning {
    USUAL,
    UNSIGNED,
    HALF,
    UUID,
    TIME_OF_DAY
  }

  static PrimitiveField of(SchemaElement field) {
    int width =
        switch (field.getType()) {
          case BOOLEAN -> 1;
          case INT32, FLOAT -> 4;
          case INT64, DOUBLE -> 8;
          case INT96 -> 12;
          case BYTE_ARRAY -> 0;
          case FIXED_LEN_BYTE_ARRAY -> field.getType_length();
        };
    FormatFault.check(
        field.getType() == Type.BYTE_ARRAY || (width > 0 && width <= WIDEST),
        "a column has an impossible width");
    PrimitiveField bare =
        new PrimitiveField(field.getType(), width, Meaning.USUAL, ColumnType.STRING, "binary", 0);
    return bare.annotated(field);
  }

  boolean hasFixedWidth() {
    return width > 0;
  }

  boolean holdsBytes() {
    return physical == Type.BYTE_ARRAY || physical == Type.FIXED_LEN_BYTE_ARRAY;
  }

  private PrimitiveField annotated(SchemaElement field) {
    LogicalType logical = field.isSetLogicalType() ? field.getLogicalType() : new LogicalType();
    String converted = field.isSetConverted_type() ? field.getConverted_type().name() : "";
    if (logical.isSetDECIMAL()) {
      return decimal(logical.getDECIMAL().getPrecision(), logical.getDECIMAL().getScale());
    } else if (field.getConverted_type() == ConvertedType.DECIMAL) {
      return decimal(field.getPrecision(), field.getScale());
    }
    return switch (physical) {
      case BOOLEAN -> as(Meaning.USUAL, ColumnType.BOOLEAN, "boolean");
      case FLOAT -> as(Meaning.USUAL, ColumnType.FLOAT, "float");
      case DOUBLE -> as(Meaning.USUAL, ColumnType.DOUBLE, "double");
      case INT96 -> timestamp(true, 1);
      case INT32, INT64 -> integral(logical, converted);
      case BYTE_ARRAY, FIXED_LEN_BYTE_ARRAY -> bytes(field, logical);
    };
  }

  private PrimitiveField integral(LogicalType logical, String converted) {
    long convertedTick = converted.endsWith("MILLIS") ? MILLI : MICRO;
    if (logical.isSetDATE() || converted.equals("DATE")) {
      return as(Meaning.USUAL, ColumnType.of(Kind.DATE), "date");
    } else if (logical.isSetTIMESTAMP()) {
      return timestamp(logical.getTIMESTAMP().isAdjustedToUTC, tick(logical.getTIMESTAMP().unit));
    } else if (converted.startsWith("TIMESTAMP")) {
      return timestamp(true, convertedTick);
    } else if (logical.isSetTIME() || converted.startsWith("TIME")) {
      long tick = logical.isSetTIME() ? tick(logical.getTIME().unit) : convertedTick;
      return new PrimitiveField(
          physical, width, Meaning.TIME_OF_DAY, ColumnType.STRING, "time", tick);
    }
    String name = "int" + 8 * width;
    if (logical.isSetINTEGER()) {
      name = (logical.getINTEGER().isSigned ? "int" : "uint") + logical.getINTEGER().bitWidth;
    } else if (converted.contains("INT_")) {
      name = converted.toLowerCase(Locale.ROOT).replace("_", "");
    }
    if (name.startsWith("u")) {
      return as(Meaning.UNSIGNED, width == 4 ? ColumnType.LONG : ColumnType.UNSIGNED_LONG, name);
    }
    return as(Meaning.USUAL, width == 4 ? ColumnType.INT : ColumnType.LONG, name);
  }

  private PrimitiveField bytes(SchemaElement field, LogicalType logical) {
    // Parquet 1.13 predates FLOAT16, the only annotation of two bytes, and reads it as unknown.
    if (width == 2 && field.isSetLogicalType()) {
      return as(Meaning.HALF, ColumnType.FLOAT, "float16");
    } else if (width == 16 && logical.isSetUUID()) {
      return as(Meaning.UUID, ColumnType.STRING, "uuid");
    }
    boolean text = field.isSetLogicalType() || field.isSetConverted_type();
    return text && width == 0 ? as(Meaning.USUAL, ColumnType.STRING, "string") : this;
  }

  private PrimitiveField decimal(int precision, int scale) {
    FormatFault.check(
        (holdsBytes() || physical == Type.INT32 || physical == Type.INT64)
            && precision > 0
            && precision <= MOST_DIGITS
            && scale >= 0
            && scale <= precision,
        "a decimal type is impossible");
    ColumnType decimal = new ColumnType(Kind.DECIMAL, precision, scale);
    return as(Meaning.USUAL, decimal, "decimal(" + precision + "," + scale + ")");
  }

  private PrimitiveField timestamp(boolean utc, long tick) {
    ColumnType stamp = ColumnType.of(utc ? Kind.TIMESTAMP : Kind.LOCAL_TIMESTAMP);
    return new PrimitiveField(physical, width, Meaning.USUAL, stamp, "timestamp", tick);
  }

  private PrimitiveField as(Meaning newMeaning, ColumnType newType, String name) {
    return new PrimitiveField(physical, width, newMeaning, newType, name, 0);
  }

  private static long tick(TimeUnit unit) {
    if (unit.isSetMILLIS()) {
      return MILLI;
    }
    return unit.isSetMICROS() ? MICRO : 1;
  }
}
