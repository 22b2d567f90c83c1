package org.punctum.udfs.sql;

import java.io.Serializable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.block.Lifting;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Tile;
import org.punctum.core.solve.Tile.TileStatistics;
import org.punctum.core.solve.TileSolver;

/** {@code punctum_solve_blocks(rows, options)}: the matrix Q of each block in one tile. */
final class SolveBlocks implements RowsFunction {
  private static final long serialVersionUID = 1L;

  /**
   * The field {@code survey} is a serialized {@link Summary}, which is small. The field {@code
   * tile} holds the intensities, since the estimators weigh each intensity and do not work from Q
   * alone.
   */
  private static final StructType TYPE =
      new StructType()
          .add("offset", DataTypes.LongType)
          .add("q11", SqlValues.NUMBERS)
          .add("q22", SqlValues.NUMBERS)
          .add("q21_re", SqlValues.NUMBERS)
          .add("q21_im", SqlValues.NUMBERS)
          .add("reason", DataTypes.StringType)
          .add("survey", DataTypes.BinaryType)
          .add("tile", DataTypes.BinaryType);

  /** What the other tiles of a signal need to know of this one. */
  sealed interface Summary extends Serializable {}

  /** A tile that can be solved. */
  record Summarized(SolverSettings settings, Shape shape, long blocks, TileStatistics statistics)
      implements Summary {}

  /** A tile that rejects its signal. */
  record Refused(String reason) implements Summary {}

  static UserDefinedFunction function() {
    return functions.udf(new SolveBlocks(), TYPE);
  }

  @Override
  public Row rejected(String reason) {
    byte[] refused = BinaryState.write(new Refused(reason));
    return RowFactory.create(null, null, null, null, null, reason, refused, null);
  }

  @Override
  public Row solve(RowFrames frames, SolverSettings settings) {
    Geometry geometry = geometry(frames, settings);
    Tile tile = new Tile(frames.offset(), frames.masks());
    TileStatistics statistics = TileSolver.of(settings, geometry).summarize(tile);
    double[][] q = matrices(tile, settings);
    return RowFactory.create(
        tile.firstBlock(),
        SqlValues.array(Samples.of(q[Lifting.Q11])),
        SqlValues.array(Samples.of(q[Lifting.Q22])),
        SqlValues.array(Samples.of(q[Lifting.RE])),
        SqlValues.array(Samples.of(q[Lifting.IM])),
        null,
        BinaryState.write(new Summarized(settings, geometry.shape(), tile.blocks(), statistics)),
        BinaryState.write(tile));
  }

  private static Geometry geometry(RowFrames frames, SolverSettings settings) {
    Shape shape =
        frames
            .shape()
            .orElseThrow(
                () -> new UsageException("punctum_solve_blocks needs the rows' height and width."));
    Geometry geometry = Geometry.of(settings.setup(), shape);
    if (!geometry.blockOfPosition().equals(IndexMap.identity())
        || settings.setup().masks().count() == 0
        || settings.estimator() == Estimator.SDP) {
      throw new UsageException(
          "--centered, --phase-steps auto, --estimator sdp and 2-D --ensemble phi with Fourier"
              + " optics need the whole signal at once. Use punctum_reconstruct.");
    }
    if (frames.offset() + frames.length() > geometry.blocks()) {
      throw new Rejection(
          "a row ends past the "
              + geometry.blocks()
              + " values that the shape "
              + shape
              + " needs");
    }
    return geometry;
  }

  /** Returns each of Q's four parts for every block, with NaN where a block has lost a value. */
  private static double[][] matrices(Tile tile, SolverSettings settings) {
    Lifting lifting = new Lifting(settings.setup().masks());
    double[] values = new double[lifting.count()];
    double[][] parts = new double[4][tile.blocks()];
    for (int block = 0; block < tile.blocks(); block++) {
      boolean whole = BlockBatch.read(tile.frames(), block, settings.saturation(), values);
      for (int part = 0; part < parts.length; part++) {
        parts[part][block] = whole ? lifting.part(part, values) : Double.NaN;
      }
    }
    return parts;
  }
}
