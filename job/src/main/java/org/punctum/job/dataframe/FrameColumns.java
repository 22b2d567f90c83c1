package org.punctum.job.dataframe;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.IntegralType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.datasets.intensity.TableLayout;
import org.punctum.datasets.table.Columns;
import org.punctum.udfs.sql.IntensityRow;

/**
 * The columns of a DataFrame of intensities, found in any letter case, and how its rows are read.
 * The rows are Spark's internal ones, because a {@link Row} makes an object of every number.
 */
final class FrameColumns implements Serializable {
  private static final long serialVersionUID = 1L;

  private final StructField[] given;
  private final @Nullable Shape givenShape;

  /** For each column of a selected row, its place among the given ones. The id comes first. */
  private final List<Integer> selected = new ArrayList<>();

  private final Map<String, Integer> placeOfStandard = new HashMap<>();

  /** Of one intensity. */
  private final DataType numberType;

  /** 0 if a row holds one intensity, 1 if an array, and 2 if an array of the frame's lines. */
  private final int depth;

  FrameColumns(StructType schema, TableLayout layout) {
    given = schema.fields();
    givenShape = layout.shape();
    for (String standard : List.of(Columns.SIGNAL_ID, Columns.MASK, Columns.INTENSITY)) {
      select(standard, layout.nameOf(standard));
    }
    for (String standard : List.of(Columns.OFFSET, Columns.HEIGHT, Columns.WIDTH)) {
      if (find(standard).isPresent() || !layout.nameOf(standard).equals(standard)) {
        select(standard, layout.nameOf(standard));
      }
    }
    IntStream.range(0, given.length)
        .filter(index -> !selected.contains(index) && isScalar(given[index].dataType()))
        .forEach(selected::add);

    DataType type = field(Columns.INTENSITY).dataType();
    int arrays = 0;
    for (; arrays < 2 && type instanceof ArrayType array; arrays++) {
      type = array.elementType();
    }
    depth = arrays;
    numberType = type;
    checkTypes();
  }

  /** Returns the columns that matter, with each signal's rows together. */
  Dataset<Row> groupedBySignal(Dataset<Row> intensities) {
    // Columns are named by place, since the user's names may repeat or hold dots.
    String[] places =
        IntStream.range(0, given.length).mapToObj(i -> "c" + i).toArray(String[]::new);
    Column[] columns =
        selected.stream().map(index -> functions.col(places[index])).toArray(Column[]::new);
    columns[0] = columns[0].cast(idType()).as("id");
    return intensities
        .toDF(places)
        .select(columns)
        .repartition(functions.col("id"))
        .sortWithinPartitions(functions.col("id"));
  }

  /** Text loses its collation, under which different ids could sort as equal. */
  DataType idType() {
    DataType type = field(Columns.SIGNAL_ID).dataType();
    return type instanceof StringType ? DataTypes.StringType : type;
  }

  Precision precision() {
    return numberType.equals(DataTypes.DoubleType) ? Precision.DOUBLE : Precision.FLOAT;
  }

  boolean holdsArrays() {
    return depth > 0;
  }

  boolean givesShape() {
    return has(Columns.WIDTH) || depth == 2 || givenShape != null;
  }

  /** Returns the other scalar columns, which go to the quality. */
  List<StructField> carried() {
    return selected.stream().skip(placeOfStandard.size()).map(index -> given[index]).toList();
  }

  /** Like {@link #carried(InternalRow)}, it stays valid when Spark reuses the row. */
  @Nullable Object id(InternalRow row) {
    return value(row, 0);
  }

  List<@Nullable Object> carried(InternalRow row) {
    List<@Nullable Object> values = new ArrayList<>();
    for (int place = placeOfStandard.size(); place < selected.size(); place++) {
      values.add(value(row, place));
    }
    return values;
  }

  /** Throws a {@link Rejection} if the row is malformed. */
  IntensityRow intensities(InternalRow row) {
    int place = place(Columns.INTENSITY);
    Shape shape = givenShape;
    Samples values;
    if (depth == 0) {
      values = precision().allocate(1);
      values.set(0, number(row, place));
    } else if (row.isNullAt(place)) {
      values = precision().allocate(0);
    } else if (depth == 1) {
      values = numbers(row.getArray(place));
    } else {
      ArrayData lines = row.getArray(place);
      values = joined(lines);
      Shape own = new Shape(lines.numElements(), values.length() / lines.numElements());
      // With offsets, the array may hold only some lines of its frame.
      shape = has(Columns.OFFSET) && givenShape != null ? givenShape : own;
    }
    IntensityRow read =
        IntensityRow.of(name -> has(name) ? value(row, place(name)) : null, shape, values);
    if (depth == 2 && !row.isNullAt(place) && read.shape() != null) {
      checkWidth(row.getArray(place).getArray(0), read.shape().width());
    }
    return read;
  }

  private Samples joined(ArrayData lines) {
    int count = lines.numElements();
    if (count == 0 || IntStream.range(0, count).anyMatch(lines::isNullAt)) {
      throw new Rejection("a row has no lines of intensities, or a null line");
    }
    int width = lines.getArray(0).numElements();
    IntStream.range(0, count).forEach(line -> checkWidth(lines.getArray(line), width));
    Samples values = precision().allocate(count * width);
    for (int line = 0; line < count; line++) {
      numbers(lines.getArray(line)).copyTo(0, values, line * width, width);
    }
    return values;
  }

  private static void checkWidth(ArrayData line, long width) {
    if (line.numElements() != width) {
      throw new Rejection(
          "a line has %s values, where the frame is %s wide".formatted(line.numElements(), width));
    }
  }

  private Samples numbers(ArrayData array) {
    boolean floats = numberType.equals(DataTypes.FloatType);
    boolean copied = floats || precision() == Precision.DOUBLE;
    Samples values =
        !copied
            ? precision().allocate(array.numElements())
            : floats ? Samples.of(array.toFloatArray()) : Samples.of(array.toDoubleArray());
    for (int index = 0; index < values.length(); index++) {
      if (!copied || array.isNullAt(index)) {
        values.set(index, number(array, index));
      }
    }
    return values;
  }

  /** SQL's null is our NaN. */
  private double number(SpecializedGetters values, int index) {
    if (values.isNullAt(index)) {
      return Double.NaN;
    }
    if (numberType instanceof DecimalType decimal) {
      return values.getDecimal(index, decimal.precision(), decimal.scale()).toDouble();
    }
    boolean whole = numberType instanceof IntegralType;
    return switch (numberType.defaultSize()) {
      case Byte.BYTES -> values.getByte(index);
      case Short.BYTES -> values.getShort(index);
      case Integer.BYTES -> whole ? (double) values.getInt(index) : values.getFloat(index);
      default -> whole ? (double) values.getLong(index) : values.getDouble(index);
    };
  }

  private @Nullable Object value(InternalRow row, int place) {
    return row.isNullAt(place)
        ? null
        : InternalRow.copyValue(row.get(place, given[selected.get(place)].dataType()));
  }

  private void select(String standard, String name) {
    placeOfStandard.put(standard, selected.size());
    selected.add(
        find(name)
            .orElseThrow(
                () ->
                    wrong(
                        "has no column '" + name + "'",
                        "It needs signal_id, mask and intensity, so rename or add the column.")));
  }

  private Optional<Integer> find(String name) {
    List<Integer> matches =
        IntStream.range(0, given.length)
            .filter(index -> given[index].name().equalsIgnoreCase(name))
            .boxed()
            .toList();
    if (matches.size() > 1) {
      throw wrong("has more than one column '" + name + "'", "Drop or rename the others.");
    }
    return matches.stream().findFirst();
  }

  private void checkTypes() {
    DataType id = idType();
    boolean wholeId =
        id instanceof IntegralType || (id instanceof DecimalType decimal && decimal.scale() == 0);
    require(wholeId || id instanceof StringType, Columns.SIGNAL_ID, "a string or an integer");
    require(
        numberType instanceof NumericType,
        Columns.INTENSITY,
        "an array of numbers, an array of such arrays, or one number");
    Stream.of(Columns.MASK, Columns.OFFSET, Columns.HEIGHT, Columns.WIDTH)
        .filter(this::has)
        .forEach(
            standard -> {
              DataType type = field(standard).dataType();
              require(
                  type instanceof NumericType || type instanceof StringType,
                  standard,
                  "an integer");
            });
    if (has(Columns.HEIGHT) != has(Columns.WIDTH)) {
      throw wrong("has only one of height and width", "Give both, or neither.");
    }
  }

  private void require(boolean holds, String standard, String wanted) {
    if (!holds) {
      throw wrong("has the column " + describe(field(standard)), "It must be " + wanted + ".");
    }
  }

  private UsageException wrong(String problem, String remedy) {
    return new UsageException(
        "The DataFrame %s. %s The columns found are: %s."
            .formatted(
                problem,
                remedy,
                Arrays.stream(given).map(FrameColumns::describe).collect(joining(", "))));
  }

  private boolean has(String standard) {
    return placeOfStandard.containsKey(standard);
  }

  private int place(String standard) {
    return placeOfStandard.getOrDefault(standard, -1);
  }

  private StructField field(String standard) {
    return given[selected.get(place(standard))];
  }

  /** Bytes are left behind, since they may be a copy of the whole frame. */
  private static boolean isScalar(DataType type) {
    return type instanceof AtomicType && !type.equals(DataTypes.BinaryType);
  }

  private static String describe(StructField field) {
    return field.name() + " (" + field.dataType().simpleString() + ")";
  }
}
