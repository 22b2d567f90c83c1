package org.punctum.core.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.punctum.core.signal.Precision;
import org.punctum.core.signal.Samples;

/**
 * The sums over some consecutive blocks, and the sample taken from them.
 *
 * @param sums of each mask's values, over the complete blocks
 * @param complete the number of blocks that lost no value
 * @param damaged the number of blocks that lost one or more
 * @param empty the number of those that lost all
 * @param sampled the blocks that the {@link BlockSampler} chose, in order
 * @param brightest the brightest blocks, the dimmest of them first
 */
public record BlockStatistics(
    Precision precision,
    double[] sums,
    long complete,
    long damaged,
    long empty,
    List<SampledBlock> sampled,
    List<SampledBlock> brightest)
    implements Serializable {

  /** Reads consecutive blocks once. Values above {@code saturation} are lost. */
  public static BlockStatistics of(
      BlockSampler sampler, long firstBlock, List<Samples> frames, double saturation) {
    return StatisticsPass.run(sampler, firstBlock, frames, saturation);
  }

  /** Joins the statistics of a signal's tiles, given in order. */
  static BlockStatistics join(BlockSampler sampler, List<BlockStatistics> tiles) {
    if (tiles.size() == 1) {
      return tiles.get(0);
    }
    double[] sums = new double[tiles.get(0).sums.length];
    long complete = 0;
    long damaged = 0;
    long empty = 0;
    Precision precision = Precision.DOUBLE;
    List<SampledBlock> sampled = new ArrayList<>();
    SampledBlock.Brightest brightest = new SampledBlock.Brightest(sampler.bright());
    for (BlockStatistics tile : tiles) {
      for (int m = 0; m < sums.length; m++) {
        sums[m] += tile.sums[m];
      }
      complete += tile.complete;
      damaged += tile.damaged;
      empty += tile.empty;
      precision = tile.precision == Precision.FLOAT ? Precision.FLOAT : precision;
      sampled.addAll(tile.sampled);
      tile.brightest.forEach(brightest::offer);
    }
    return new BlockStatistics(
        precision, sums, complete, damaged, empty, sampled, brightest.toList());
  }

  public long count() {
    return complete + damaged;
  }

  /** The relative rounding error of one value. */
  public double rounding() {
    return precision.rounding();
  }
}
