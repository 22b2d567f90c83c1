package org.punctum.udfs.sql;

import java.io.Serializable;
import java.util.Map;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF1;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.punctum.core.solve.PooledEstimate;
import org.punctum.core.solve.TileSolver;

/** What {@link PoolAnchor} has found out about one signal. */
sealed interface PooledSignal extends Serializable {
  /** Returns the anchor's amplitude and the reason for rejection. */
  Row anchor();

  /** A signal's solver, and the estimate for each tile by its first block. */
  record Estimated(
      TileSolver solver, Map<Long, PooledEstimate> estimates, @Nullable Double amplitude)
      implements PooledSignal {
    @Override
    public Row anchor() {
      return RowFactory.create(amplitude, null);
    }
  }

  /** A signal that cannot be reconstructed. */
  record Rejected(String reason) implements PooledSignal {
    @Override
    public Row anchor() {
      return RowFactory.create(null, reason);
    }
  }

  /** Returns {@code punctum_anchor(pool)}. */
  static UserDefinedFunction anchorFunction() {
    String remedy = "punctum_anchor takes the result of punctum_pool_anchor.";
    UDF1<Object, @Nullable Row> anchor =
        pool -> pool == null ? null : BinaryState.read(pool, PooledSignal.class, remedy).anchor();
    return functions.udf(
        anchor,
        new StructType()
            .add("amplitude", DataTypes.DoubleType)
            .add("reason", DataTypes.StringType));
  }
}
