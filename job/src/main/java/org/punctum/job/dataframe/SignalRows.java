package org.punctum.job.dataframe;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeArrayData;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.PixelColumn;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.table.Columns;
import org.punctum.udfs.sql.IntensityRow;
import org.punctum.udfs.sql.QualityStruct;
import org.punctum.udfs.sql.RowFrames;
import scala.Tuple2;

/**
 * One task's work: it takes rows of intensities that are sorted by signal, and gives each signal's
 * rows of both tables. A row of the quality is paired with true, and a row of pixels with false.
 */
final class SignalRows implements Iterator<List<Tuple2<Boolean, InternalRow>>> {
  /** About what a row takes besides its values. */
  private static final int ROW_BYTES = 100;

  private final Iterator<InternalRow> input;
  private final FrameColumns columns;
  private final SolverSettings settings;
  private final SignalSolver solver;
  private final UnsafeProjection packPixels;
  private final UnsafeProjection packQuality;

  /** The rows, the frames, the solution and its rows are all in memory at once. */
  private final long mostBytes = Runtime.getRuntime().maxMemory() / 6;

  private @Nullable InternalRow current;

  SignalRows(Iterator<InternalRow> input, FrameColumns columns, SolverSettings settings) {
    this.input = input;
    this.columns = columns;
    this.settings = settings;
    solver = new SignalSolver(settings);
    packPixels = UnsafeProjection.create(signalsSchema(columns, settings));
    packQuality = UnsafeProjection.create(qualitySchema(columns));
    advance();
  }

  static StructType signalsSchema(FrameColumns columns, SolverSettings settings) {
    DataType number =
        columns.precision() == Precision.DOUBLE ? DataTypes.DoubleType : DataTypes.FloatType;
    StructType type =
        new StructType()
            .add(Columns.SIGNAL_ID, columns.idType())
            .add(Columns.OFFSET, DataTypes.LongType)
            .add(Columns.HEIGHT, DataTypes.LongType)
            .add(Columns.WIDTH, DataTypes.LongType);
    for (PixelColumn column : PixelColumn.of(settings)) {
      type = type.add(column.columnName(), DataTypes.createArrayType(number, false));
    }
    return type;
  }

  static StructType qualitySchema(FrameColumns columns) {
    StructType type =
        QualityStruct.after(new StructType().add(Columns.SIGNAL_ID, columns.idType()));
    Set<String> taken = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    taken.addAll(Arrays.asList(type.fieldNames()));
    for (StructField field : columns.carried()) {
      type = type.add(Columns.carriedName(field.name(), taken), field.dataType());
    }
    return type;
  }

  @Override
  public boolean hasNext() {
    return current != null;
  }

  @Override
  public List<Tuple2<Boolean, InternalRow>> next() {
    Signal signal = new Signal(Objects.requireNonNull(current));
    while (current != null && Objects.equals(columns.id(current), signal.id)) {
      signal.add(current);
      advance();
    }
    try {
      return signal.solve();
    } catch (Rejection rejection) {
      return List.of(signal.qualityRow(Quality.rejected(rejection.getMessage())));
    }
  }

  private void advance() {
    current = input.hasNext() ? input.next() : null;
  }

  private final class Signal {
    final @Nullable Object id;
    private final List<@Nullable Object> carried;
    private final List<IntensityRow> rows = new ArrayList<>();
    private long bytes;
    private @Nullable Rejection problem;

    Signal(InternalRow first) {
      id = columns.id(first);
      carried = columns.carried(first);
      if (id == null) {
        problem = new Rejection("some rows have a null signal_id; give each row its signal's id");
      }
    }

    void add(InternalRow row) {
      List<@Nullable Object> values = columns.carried(row);
      for (int column = 0; column < values.size(); column++) {
        if (!Objects.equals(carried.get(column), values.get(column))) {
          carried.set(column, null);
        }
      }
      try {
        if (problem == null) {
          hold(columns.intensities(row));
        }
      } catch (Rejection rejection) {
        problem = rejection;
        rows.clear();
      }
    }

    private void hold(IntensityRow row) {
      bytes += ROW_BYTES + (long) row.intensity().length() * columns.precision().bytes();
      if (bytes > mostBytes) {
        throw new Rejection(
            String.format(
                Locale.ROOT,
                "its rows take more than %d MB, a sixth of the executor's memory; raise that, or"
                    + " write the table to Parquet and reconstruct it by its path, in tiles",
                mostBytes / 1_000_000));
      }
      rows.add(row);
    }

    List<Tuple2<Boolean, InternalRow>> solve() {
      if (problem != null) {
        throw problem;
      }
      RowFrames frames = RowFrames.of(rows, settings.setup().frames());
      rows.clear();
      Solution solution = solver.solve(frames.wholeShape(settings.setup()), frames.masks());
      Shape shape = solution.shape();
      List<Tuple2<Boolean, InternalRow>> output = new ArrayList<>();
      for (long offset = 0; offset < shape.pixels(); offset += Columns.LONGEST_SEGMENT) {
        output.add(pixelRow(shape, solution, (int) offset));
      }
      output.add(qualityRow(solution.quality()));
      return output;
    }

    private Tuple2<Boolean, InternalRow> pixelRow(Shape shape, Solution solution, int offset) {
      int count = (int) Math.min(Columns.LONGEST_SEGMENT, shape.pixels() - offset);
      List<@Nullable Object> fields =
          new ArrayList<>(Arrays.asList(id, (long) offset, shape.height(), shape.width()));
      for (PixelColumn column : PixelColumn.of(settings)) {
        Samples segment = column.valuesOf(solution).slice(offset, count);
        fields.add(
            segment instanceof Samples.Floats floats
                ? UnsafeArrayData.fromPrimitiveArray(floats.array())
                : UnsafeArrayData.fromPrimitiveArray(((Samples.Doubles) segment).array()));
      }
      return new Tuple2<>(false, packPixels.apply(new GenericInternalRow(fields.toArray())).copy());
    }

    Tuple2<Boolean, InternalRow> qualityRow(Quality quality) {
      List<@Nullable Object> fields = new ArrayList<>();
      fields.add(id);
      for (QualityColumn column : QualityColumn.values()) {
        Object value = column.valueOf(quality);
        fields.add(value instanceof String text ? UTF8String.fromString(text) : value);
      }
      fields.addAll(carried);
      return new Tuple2<>(true, packQuality.apply(new GenericInternalRow(fields.toArray())).copy());
    }
  }
}
