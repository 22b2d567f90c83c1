package org.punctum.udfs.sql;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/** Converts between SQL's boxed values and ours. SQL's null is our NaN. */
final class SqlValues {
  static final DataType NUMBERS = DataTypes.createArrayType(DataTypes.DoubleType);

  private SqlValues() {}

  /** Views an SQL array as a Java list, or refuses the argument described by {@code what}. */
  static List<?> list(Object array, String what) {
    try {
      // Row hides which Scala collection this version of Spark uses.
      // The copy is indexed in constant time, whichever that is.
      return new ArrayList<>(RowFactory.create(array).getList(0));
    } catch (ClassCastException e) {
      throw new UsageException(what + " must be an array.");
    }
  }

  /** As in the job, doubles are solved in doubles, and floats and integers in floats. */
  static Precision precisionOf(List<?> numbers) {
    boolean wide = numbers.stream().anyMatch(n -> n instanceof Double || n instanceof BigDecimal);
    return wide ? Precision.DOUBLE : Precision.FLOAT;
  }

  static Samples samples(List<?> numbers, Precision precision, String what) {
    Samples samples = precision.allocate(numbers.size());
    int index = 0;
    for (Object number : numbers) {
      if (number != null && !(number instanceof Number)) {
        throw new UsageException(what + " must hold numbers.");
      }
      samples.set(index++, number == null ? Double.NaN : ((Number) number).doubleValue());
    }
    return samples;
  }

  static @Nullable Double @Nullable [] arrayOrNull(@Nullable Samples samples) {
    return samples == null ? null : array(samples);
  }

  static @Nullable Double[] array(Samples samples) {
    @Nullable Double[] array = new Double[samples.length()];
    for (int i = 0; i < array.length; i++) {
      array[i] = Double.isNaN(samples.get(i)) ? null : samples.get(i);
    }
    return array;
  }
}
