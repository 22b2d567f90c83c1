package org.punctum.udfs.sql;

import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.api.java.UDF2;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.UsageException;
import org.punctum.core.solve.PooledEstimate;
import org.punctum.core.solve.SolvedTile;
import org.punctum.core.solve.Tile;

/**
 * {@code punctum_stitch(blocks.tile, pool)}: a tile's entries, in the phase of the whole signal.
 */
final class StitchTile implements UDF2<@Nullable Object, @Nullable Object, @Nullable Row> {
  private static final long serialVersionUID = 1L;

  private static final String REMEDY =
      "punctum_stitch takes the tile field of punctum_solve_blocks, and then the result of"
          + " punctum_pool_anchor for the same signal.";

  static UserDefinedFunction function() {
    return functions.udf(
        new StitchTile(),
        new StructType()
            .add("offset", DataTypes.LongType)
            .add("re", SqlValues.NUMBERS)
            .add("im", SqlValues.NUMBERS)
            .add("variance", SqlValues.NUMBERS)
            .add("mean", SqlValues.NUMBERS));
  }

  @Override
  public @Nullable Row call(@Nullable Object tileBytes, @Nullable Object poolBytes) {
    if (tileBytes == null || poolBytes == null) {
      return null;
    }
    Tile tile = BinaryState.read(tileBytes, Tile.class, REMEDY);
    if (!(BinaryState.read(poolBytes, PooledSignal.class, REMEDY)
        instanceof PooledSignal.Estimated pool)) {
      return null;
    }
    PooledEstimate estimate = pool.estimates().get(tile.firstBlock());
    if (estimate == null) {
      throw new UsageException(REMEDY);
    }
    SolvedTile solved = pool.solver().solve(tile, estimate);
    return RowFactory.create(
        solved.firstEntry(),
        SqlValues.array(solved.entries().re()),
        SqlValues.array(solved.entries().im()),
        SqlValues.arrayOrNull(solved.variance()),
        SqlValues.arrayOrNull(solved.mean()));
  }
}
