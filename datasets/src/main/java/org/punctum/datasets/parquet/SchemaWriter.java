package org.punctum.datasets.parquet;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.format.ConvertedType;
import org.apache.parquet.format.DateType;
import org.apache.parquet.format.DecimalType;
import org.apache.parquet.format.FieldRepetitionType;
import org.apache.parquet.format.IntType;
import org.apache.parquet.format.ListType;
import org.apache.parquet.format.LogicalType;
import org.apache.parquet.format.MicroSeconds;
import org.apache.parquet.format.SchemaElement;
import org.apache.parquet.format.StringType;
import org.apache.parquet.format.TimeUnit;
import org.apache.parquet.format.TimestampType;
import org.apache.parquet.format.Type;
import org.punctum.datasets.parquet.ColumnType.Kind;

/** Writes columns as a footer's schema: optional scalars, and standard three-level lists. */
final class SchemaWriter {
  private SchemaWriter() {}

  static List<SchemaElement> schema(List<OutputColumn> fields) {
    List<SchemaElement> schema = new ArrayList<>();
    schema.add(new SchemaElement("schema").setNum_children(fields.size()));
    for (OutputColumn field : fields) {
      SchemaElement top = element(field.name(), FieldRepetitionType.OPTIONAL);
      schema.add(top);
      if (field.isList()) {
        annotate(top.setNum_children(1), ConvertedType.LIST, LogicalType.LIST(new ListType()));
        schema.add(element("list", FieldRepetitionType.REPEATED).setNum_children(1));
        schema.add(element("element", FieldRepetitionType.REQUIRED));
      }
      describe(schema.get(schema.size() - 1), field.type());
    }
    return schema;
  }

  static List<String> path(OutputColumn field) {
    return field.isList() ? List.of(field.name(), "list", "element") : List.of(field.name());
  }

  static Type physical(ColumnType type) {
    return switch (type.kind()) {
      case BOOLEAN -> Type.BOOLEAN;
      case INTEGER -> type.equals(ColumnType.INT) ? Type.INT32 : Type.INT64;
      case FLOAT -> Type.FLOAT;
      case DOUBLE -> Type.DOUBLE;
      case DECIMAL -> Type.FIXED_LEN_BYTE_ARRAY;
      case STRING, NESTED -> Type.BYTE_ARRAY;
      case DATE -> Type.INT32;
      case TIMESTAMP, LOCAL_TIMESTAMP -> Type.INT64;
    };
  }

  static int decimalWidth(ColumnType type) {
    return BigInteger.TEN.pow(type.precision()).bitLength() / Byte.SIZE + 1;
  }

  private static void describe(SchemaElement leaf, ColumnType type) {
    leaf.setType(physical(type));
    Kind kind = type.kind();
    if (kind == Kind.STRING) {
      annotate(leaf, ConvertedType.UTF8, LogicalType.STRING(new StringType()));
    } else if (kind == Kind.DATE) {
      annotate(leaf, ConvertedType.DATE, LogicalType.DATE(new DateType()));
    } else if (kind == Kind.TIMESTAMP || kind == Kind.LOCAL_TIMESTAMP) {
      TimeUnit micros = TimeUnit.MICROS(new MicroSeconds());
      TimestampType stamp = new TimestampType(kind == Kind.TIMESTAMP, micros);
      annotate(leaf, ConvertedType.TIMESTAMP_MICROS, LogicalType.TIMESTAMP(stamp));
    } else if (kind == Kind.DECIMAL) {
      DecimalType decimal = new DecimalType(type.scale(), type.precision());
      annotate(leaf, ConvertedType.DECIMAL, LogicalType.DECIMAL(decimal));
      leaf.setType_length(decimalWidth(type)).setScale(type.scale()).setPrecision(type.precision());
    } else if (type.equals(ColumnType.UNSIGNED_LONG)) {
      annotate(leaf, ConvertedType.UINT_64, LogicalType.INTEGER(new IntType((byte) 64, false)));
    }
  }

  private static SchemaElement element(String name, FieldRepetitionType repetition) {
    return new SchemaElement(name).setRepetition_type(repetition);
  }

  private static void annotate(SchemaElement element, ConvertedType old, LogicalType logical) {
    element.setConverted_type(old).setLogicalType(logical);
  }
}
