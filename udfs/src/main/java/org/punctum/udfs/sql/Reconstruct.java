package org.punctum.udfs.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Quality;
import org.punctum.core.solve.QualityColumn;
import org.punctum.core.solve.SignalSolver;
import org.punctum.core.solve.SignalSolver.Solution;
import org.punctum.core.solve.SolverSettings;

/** {@code punctum_reconstruct(rows, options)}: one whole signal, with its quality. */
final class Reconstruct implements RowsFunction {
  private static final long serialVersionUID = 1L;

  private static final StructType SIGNAL =
      new StructType()
          .add("height", DataTypes.LongType)
          .add("width", DataTypes.LongType)
          .add("re", SqlValues.NUMBERS)
          .add("im", SqlValues.NUMBERS)
          .add("variance", SqlValues.NUMBERS);

  static UserDefinedFunction function() {
    // The mean comes last, so that the fields of the first release keep their places.
    return functions.udf(
        new Reconstruct(), QualityStruct.after(SIGNAL).add("mean", SqlValues.NUMBERS));
  }

  @Override
  public Row rejected(String reason) {
    return row(Collections.nCopies(SIGNAL.size(), null), Quality.rejected(reason), null);
  }

  @Override
  public Row solve(RowFrames frames, SolverSettings settings) {
    Shape shape = frames.wholeShape(settings.setup());
    Solution solution = new SignalSolver(settings).solve(shape, frames.masks());
    return row(
        Arrays.asList(
            solution.shape().height(),
            solution.shape().width(),
            SqlValues.array(solution.values().re()),
            SqlValues.array(solution.values().im()),
            SqlValues.arrayOrNull(solution.variance())),
        solution.quality(),
        solution.mean());
  }

  private static Row row(List<?> signal, Quality quality, @Nullable Samples mean) {
    List<@Nullable Object> fields = new ArrayList<>(signal);
    for (QualityColumn column : QualityColumn.values()) {
      fields.add(column.valueOf(quality));
    }
    fields.add(SqlValues.arrayOrNull(mean));
    return RowFactory.create(fields.toArray());
  }
}
