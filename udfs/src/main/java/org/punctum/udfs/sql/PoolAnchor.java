package org.punctum.udfs.sql;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.sql.Encoder;
import org.apache.spark.sql.Encoders;
import org.apache.spark.sql.expressions.Aggregator;
import org.apache.spark.sql.expressions.UserDefinedFunction;
import org.apache.spark.sql.functions;
import org.jspecify.annotations.Nullable;
import org.punctum.core.contract.Rejection;
import org.punctum.core.optics.Ensemble;
import org.punctum.core.optics.Geometry;
import org.punctum.core.optics.Setup;
import org.punctum.core.solve.Stitch;
import org.punctum.core.solve.TileSolver;
import org.punctum.udfs.sql.SolveBlocks.Summary;
import org.punctum.udfs.sql.SolveBlocks.Surveyed;

/**
 * The aggregate {@code punctum_pool_anchor(blocks.survey)} over a signal's tiles. It pools Ψ's
 * anchor, or accumulates Φ's phases. The result is a sealed {@link Pool}, because an aggregate that
 * returns a struct cannot return null.
 */
final class PoolAnchor extends Aggregator<byte[], PoolAnchor.Tiles, byte @Nullable []> {
  private static final long serialVersionUID = 1L;

  /** The buffer. Spark insists that its class be public. */
  public record Tiles(List<Summary> summaries) implements Serializable {}

  static UserDefinedFunction function() {
    return functions.udaf(new PoolAnchor(), Encoders.BINARY());
  }

  @Override
  public Tiles zero() {
    return new Tiles(new ArrayList<>());
  }

  @Override
  public Tiles reduce(Tiles tiles, byte @Nullable [] survey) {
    if (survey != null) {
      String remedy = "punctum_pool_anchor takes the survey field of punctum_solve_blocks.";
      tiles.summaries.add(Sealed.open(survey, Summary.class, remedy));
    }
    return tiles;
  }

  @Override
  public Tiles merge(Tiles tiles, Tiles others) {
    tiles.summaries.addAll(others.summaries);
    return tiles;
  }

  @Override
  public byte @Nullable [] finish(Tiles tiles) {
    try {
      return tiles.summaries.isEmpty() ? null : Sealed.seal(pool(inOrder(tiles.summaries)));
    } catch (Rejection e) {
      return Sealed.seal(new Pool.Rejected(e.getMessage()));
    }
  }

  private static List<Surveyed> inOrder(List<Summary> summaries) {
    List<Surveyed> tiles = new ArrayList<>();
    for (Summary summary : summaries) {
      if (summary instanceof SolveBlocks.Refused refused) {
        throw new Rejection(refused.reason());
      }
      tiles.add((Surveyed) summary);
    }
    tiles.sort(Comparator.comparingLong(tile -> tile.survey().firstBlock()));
    return tiles;
  }

  private static Pool pool(List<Surveyed> tiles) {
    Surveyed first = tiles.get(0);
    Geometry geometry = Geometry.of(first.settings().setup(), first.shape());
    requireCover(tiles, geometry);
    TileSolver solver = TileSolver.of(first.settings(), geometry);
    List<Stitch> stitches = solver.stitch(tiles.stream().map(Surveyed::survey).toList());
    Map<Long, Stitch> byFirstBlock = new HashMap<>();
    for (int tile = 0; tile < tiles.size(); tile++) {
      byFirstBlock.put(tiles.get(tile).survey().firstBlock(), stitches.get(tile));
    }
    return new Pool.Stitched(solver, byFirstBlock, amplitude(geometry.setup(), stitches.get(0)));
  }

  private static @Nullable Double amplitude(Setup setup, Stitch any) {
    boolean unseen = setup.masks().stepped() && setup.referenceIntensity() == null;
    return setup.ensemble() == Ensemble.PHI || unseen ? null : any.audit().model().anchor();
  }

  private static void requireCover(List<Surveyed> tiles, Geometry geometry) {
    long next = 0;
    for (Surveyed tile : tiles) {
      if (!tile.shape().equals(geometry.shape())
          || !tile.settings().equals(tiles.get(0).settings())) {
        throw new Rejection("its tiles differ in shape or options");
      }
      if (tile.survey().firstBlock() < next) {
        throw new Rejection("its tiles overlap at offset " + tile.survey().firstBlock());
      }
      if (tile.survey().firstBlock() > next) {
        break;
      }
      next += tile.blocks();
    }
    if (next < geometry.blocks()) {
      throw new Rejection("its frames are missing at offset " + next);
    }
  }

  @Override
  public Encoder<Tiles> bufferEncoder() {
    return Encoders.javaSerialization(Tiles.class);
  }

  @Override
  public Encoder<byte[]> outputEncoder() {
    return Encoders.BINARY();
  }
}
