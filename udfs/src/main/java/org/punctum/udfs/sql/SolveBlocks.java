package org.punctum.udfs.sql;

import java.io.Serializable;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.RowFactory;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.punctum.core.block.Chunk;
import org.punctum.core.block.Lifting;
import org.punctum.core.contract.Rejection;
import org.punctum.core.contract.UsageException;
import org.punctum.core.optics.Geometry;
import org.punctum.core.signal.IndexMap;
import org.punctum.core.signal.Samples;
import org.punctum.core.signal.Shape;
import org.punctum.core.solve.Estimator;
import org.punctum.core.solve.SolverSettings;
import org.punctum.core.solve.Survey;
import org.punctum.core.solve.Tile;
import org.punctum.core.solve.TileSolver;

/** {@code punctum_solve_blocks(rows, options)}: the matrix Q of each block in one tile. */
final class SolveBlocks implements RowsFunction {
  private static final long serialVersionUID = 1L;

  /**
   * The survey is a sealed {@link Summary}, which is small. The tile goes along sealed as well,
   * since the estimators weigh each intensity and do not work from Q alone.
   */
  private static final StructType TYPE =
      new StructType()
          .add("offset", DataTypes.LongType)
          .add("q11", Values.NUMBERS)
          .add("q22", Values.NUMBERS)
          .add("q21_re", Values.NUMBERS)
          .add("q21_im", Values.NUMBERS)
          .add("reason", DataTypes.StringType)
          .add("survey", DataTypes.BinaryType)
          .add("tile", DataTypes.BinaryType);

  /** What the other tiles of a signal need to know of this one. */
  sealed interface Summary extends Serializable {}

  /** A sound tile. */
  record Surveyed(SolverSettings settings, Shape shape, long blocks, Survey survey)
      implements Summary {}

  /** A tile that rejects its signal. */
  record Refused(String reason) implements Summary {}

  static UserDefinedFunction function() {
    return functions.udf(new SolveBlocks(), TYPE);
  }

  @Override
  public Row rejected(String reason) {
    byte[] refused = Sealed.seal(new Refused(reason));
    return RowFactory.create(null, null, null, null, null, reason, refused, null);
  }

  @Override
  public Row solve(Frames frames, SolverSettings settings) {
    Geometry geometry = geometry(frames, settings);
    Tile tile = new Tile(frames.offset(), frames.masks());
    Survey survey = TileSolver.of(settings, geometry).survey(tile);
    double[][] q = matrices(tile, settings);
    return RowFactory.create(
        tile.firstBlock(),
        Values.array(Samples.of(q[Lifting.Q11])),
        Values.array(Samples.of(q[Lifting.Q22])),
        Values.array(Samples.of(q[Lifting.RE])),
        Values.array(Samples.of(q[Lifting.IM])),
        null,
        Sealed.seal(new Surveyed(settings, geometry.shape(), tile.blocks(), survey)),
        Sealed.seal(tile));
  }

  private static Geometry geometry(Frames frames, SolverSettings settings) {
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
      boolean whole = Chunk.read(tile.masks(), block, settings.saturation(), values);
      for (int part = 0; part < parts.length; part++) {
        parts[part][block] = whole ? lifting.part(part, values) : Double.NaN;
      }
    }
    return parts;
  }
}
