package org.punctum.udfs.sql;

import java.util.List;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.api.java.UDF2;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Syntax;

/**
 * A function of {@code (rows, options)}. For a signal that cannot be reconstructed it returns the
 * reason, and the query goes on.
 */
interface RowsFunction extends UDF2<@Nullable Object, @Nullable String, @Nullable Row> {
  Row solve(RowFrames frames, SolverSettings settings);

  Row rejected(String reason);

  @Override
  default @Nullable Row call(@Nullable Object array, @Nullable String options) {
    if (array == null || options == null) {
      return null;
    }
    SolverSettings settings = SqlOptions.parse(options);
    try {
      List<IntensityRow> rows = IntensityRow.listOf(array);
      return rows.isEmpty() ? null : solve(RowFrames.of(rows, settings.setup().frames()), settings);
    } catch (Rejection e) {
      return rejected(Syntax.OPTIONS.spell(e.getMessage()));
    }
  }
}
