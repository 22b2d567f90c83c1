package org.punctum.udfs.sql;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.types.ArrayType;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;

/**
 * One row of an intensity table, as a query holds it.
 *
 * @param shape null for a one-dimensional signal that is as long as its frames say
 */
public record IntensityRow(long mask, long offset, @Nullable Shape shape, Samples intensity) {
  private static final String ROWS = "The rows, as from collect_list(struct(*)),";

  /**
   * Reads the keys of a row, or throws a {@link Rejection}.
   *
   * @param fields gives a field's value by its standard name, or null
   * @param otherwise the shape, if the fields give none
   */
  public static IntensityRow of(
      Function<String, @Nullable Object> fields, @Nullable Shape otherwise, Samples intensity) {
    Long mask = integer(fields, "mask");
    if (mask == null) {
      throw new Rejection("a row has no mask");
    }
    Long height = integer(fields, "height");
    Long width = integer(fields, "width");
    if (width == null && height != null) {
      throw new Rejection("a row has a height but no width");
    }
    return new IntensityRow(
        mask,
        Objects.requireNonNullElse(integer(fields, "offset"), 0L),
        width == null ? otherwise : new Shape(Objects.requireNonNullElse(height, 1L), width),
        intensity);
  }

  /**
   * Reads an array of structs, whose fields match in any letter case. It passes over null structs.
   */
  static List<IntensityRow> listOf(Object array) {
    return SqlValues.list(array, ROWS).stream()
        .filter(Objects::nonNull)
        .map(IntensityRow::ofStruct)
        .toList();
  }

  private static IntensityRow ofStruct(Object struct) {
    if (!(struct instanceof Row row)) {
      throw new UsageException(ROWS + " must be structs.");
    }
    if (indexOf(row, "mask") < 0 || indexOf(row, "intensity") < 0) {
      throw new UsageException(
          ROWS + " need a mask and an intensity, but have " + Arrays.toString(names(row)) + ".");
    }
    Object intensity = row.get(indexOf(row, "intensity"));
    List<?> numbers =
        intensity == null || intensity instanceof Number
            ? single(row, intensity)
            : SqlValues.list(intensity, "intensity, unless it is one number,");
    return of(
        name -> indexOf(row, name) < 0 ? null : row.get(indexOf(row, name)),
        null,
        SqlValues.samples(numbers, SqlValues.precisionOf(numbers), "intensity"));
  }

  /** A null number is one lost value, and a null array is no values. */
  private static List<?> single(Row row, @Nullable Object intensity) {
    boolean array = row.schema().apply(indexOf(row, "intensity")).dataType() instanceof ArrayType;
    return array ? List.of() : Collections.singletonList(intensity);
  }

  private static @Nullable Long integer(Function<String, @Nullable Object> fields, String name) {
    Object value = fields.apply(name);
    try {
      return value == null ? null : new BigDecimal(value.toString()).longValueExact();
    } catch (NumberFormatException | ArithmeticException e) {
      throw new Rejection("a row's " + name + " is " + value + ", which is not a whole number");
    }
  }

  private static int indexOf(Row row, String name) {
    String[] names = names(row);
    for (int index = 0; index < names.length; index++) {
      if (names[index].equalsIgnoreCase(name)) {
        return index;
      }
    }
    return -1;
  }

  private static String[] names(Row row) {
    return row.schema().fieldNames();
  }
}
