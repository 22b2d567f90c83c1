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
import org.punctum.core.solve.PooledEstimate;
import org.punctum.core.solve.Syntax;
import org.punctum.core.solve.TileSolver;
import org.punctum.udfs.sql.SolveBlocks.Summarized;
import org.punctum.udfs.sql.SolveBlocks.Summary;

/**
 * The aggregate {@code punctum_pool_anchor(blocks.survey)} over a signal's tiles. It pools Ψ's
 * anchor, or accumulates Φ's phases. The result is a serialized {@link PooledSignal}, because an
 * aggregate that returns a struct cannot return null.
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
  public Tiles reduce(Tiles tiles, byte @Nullable [] statistics) {
    if (statistics != null) {
      String remedy = "punctum_pool_anchor takes the survey field of punctum_solve_blocks.";
      tiles.summaries.add(BinaryState.read(statistics, Summary.class, remedy));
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
      return tiles.summaries.isEmpty() ? null : BinaryState.write(pool(inOrder(tiles.summaries)));
    } catch (Rejection e) {
      return BinaryState.write(new PooledSignal.Rejected(Syntax.OPTIONS.spell(e.getMessage())));
    }
  }

  private static List<Summarized> inOrder(List<Summary> summaries) {
    List<Summarized> tiles = new ArrayList<>();
    for (Summary summary : summaries) {
      if (summary instanceof SolveBlocks.Refused refused) {
        throw new Rejection(refused.reason());
      }
      tiles.add((Summarized) summary);
    }
    tiles.sort(Comparator.comparingLong(tile -> tile.statistics().firstBlock()));
    return tiles;
  }

  private static PooledSignal pool(List<Summarized> tiles) {
    Summarized first = tiles.get(0);
    Geometry geometry = Geometry.of(first.settings().setup(), first.shape());
    requireCover(tiles, geometry);
    TileSolver solver = TileSolver.of(first.settings(), geometry);
    List<PooledEstimate> estimates =
        solver.estimateAnchor(tiles.stream().map(Summarized::statistics).toList());
    Map<Long, PooledEstimate> byFirstBlock = new HashMap<>();
    for (int tile = 0; tile < tiles.size(); tile++) {
      byFirstBlock.put(tiles.get(tile).statistics().firstBlock(), estimates.get(tile));
    }
    return new PooledSignal.Estimated(
        solver, byFirstBlock, amplitude(geometry.setup(), estimates.get(0)));
  }

  private static @Nullable Double amplitude(Setup setup, PooledEstimate any) {
    boolean unseen = setup.masks().stepped() && setup.referenceIntensity() == null;
    return setup.ensemble() == Ensemble.PHI || unseen ? null : any.model().anchor();
  }

  private static void requireCover(List<Summarized> tiles, Geometry geometry) {
    long next = 0;
    for (Summarized tile : tiles) {
      if (!tile.shape().equals(geometry.shape())
          || !tile.settings().equals(tiles.get(0).settings())) {
        throw new Rejection("its tiles differ in shape or options");
      }
      if (tile.statistics().firstBlock() < next) {
        throw new Rejection("its tiles overlap at offset " + tile.statistics().firstBlock());
      }
      if (tile.statistics().firstBlock() > next) {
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
