package org.punctum.udfs.sql;

import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.punctum.core.solve.QualityColumn;

/** The quality's columns, as fields of Spark SQL. */
public final class QualityStruct {
  private QualityStruct() {}

  /** Returns the given fields, followed by one for each {@link QualityColumn}. */
  public static StructType after(StructType first) {
    StructType type = first;
    for (QualityColumn column : QualityColumn.values()) {
      type = type.add(column.columnName(), typeOf(column));
    }
    return type;
  }

  private static DataType typeOf(QualityColumn column) {
    return switch (column.kind()) {
      case TEXT -> DataTypes.StringType;
      case REAL -> DataTypes.DoubleType;
      case COUNT -> DataTypes.LongType;
      case FLAG -> DataTypes.BooleanType;
    };
  }
}
