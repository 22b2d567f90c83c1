package org.punctum.core.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.signal.Samples;

/**
 * Collects {@link BlockStatistics} in one pass. Most blocks are only added to the sums. A block
 * that is bright or has lost a value leaves the fast loop, and is examined by itself.
 */
final class StatisticsPass {
  /** So many floats are added up as floats, which is quicker and loses only a digit. */
  private static final int FLOAT_RUN = 64;

  private final List<Samples> masks;

  /** The masks' arrays, if there are four of floats and no saturation level; otherwise none. */
  private final float[][] floats;

  private final long firstBlock;
  private final double saturation;
  private final double[] sums;
  private final double[] values;
  private final SampledBlock.Brightest brightest;
  private long damaged;

  private StatisticsPass(
      BlockSampler sampler, long firstBlock, List<Samples> masks, double saturation) {
    this.masks = masks;
    this.firstBlock = firstBlock;
    this.saturation = saturation;
    boolean plain =
        masks.size() == 4
            && masks.get(0) instanceof Samples.Floats
            && saturation == Double.POSITIVE_INFINITY;
    floats = new float[plain ? 4 : 0][];
    Arrays.setAll(floats, m -> ((Samples.Floats) masks.get(m)).array());
    sums = new double[masks.size()];
    values = new double[masks.size()];
    brightest = new SampledBlock.Brightest(sampler.bright());
  }

  static BlockStatistics run(
      BlockSampler sampler, long firstBlock, List<Samples> masks, double saturation) {
    StatisticsPass pass = new StatisticsPass(sampler, firstBlock, masks, saturation);
    int blocks = masks.get(0).length();

    for (int block = 0; block < blocks; block++) {
      block =
          pass.floats.length > 0 ? pass.addFourFloats(block, blocks) : pass.addAny(block, blocks);
      if (block < blocks) {
        pass.examine(block);
      }
    }
    List<SampledBlock> sampled = new ArrayList<>();
    for (long block : sampler.within(firstBlock, firstBlock + blocks)) {
      double[] values = new double[masks.size()];
      BlockBatch.read(masks, (int) (block - firstBlock), saturation, values);
      sampled.add(SampledBlock.of(block, values));
    }
    return new BlockStatistics(
        masks.get(0).precision(),
        pass.sums,
        blocks - pass.damaged,
        pass.damaged,
        sampled,
        pass.brightest.toList());
  }

  /** Adds blocks to the sums, and returns the first that is damaged or bright, or else the end. */
  private int addAny(int from, int to) {
    double threshold = brightest.threshold();
    for (int block = from; block < to; block++) {
      if (!BlockBatch.read(masks, block, saturation, values)) {
        return block;
      }
      double total = 0;
      for (double value : values) {
        total += value;
      }
      if (Math.abs(total) > threshold) {
        return block;
      }
      addValues();
    }
    return to;
  }

  /** As {@link #addAny}, for the default job, and several times as fast. */
  private int addFourFloats(int from, int to) {
    float threshold = (float) Math.min(brightest.threshold(), Float.MAX_VALUE);
    for (int start = from; start < to; start += FLOAT_RUN) {
      int end = start + Math.min(FLOAT_RUN, to - start);
      int reached = addFloatRun(start, end, threshold);
      if (reached < end) {
        return reached;
      }
    }
    return to;
  }

  private int addFloatRun(int from, int to, float threshold) {
    float[] a = floats[0];
    float[] b = floats[1];
    float[] c = floats[2];
    float[] d = floats[3];
    float sumA = 0;
    float sumB = 0;
    float sumC = 0;
    float sumD = 0;
    int block = from;
    for (; block < to; block++) {
      if (!(Math.abs((a[block] + b[block]) + (c[block] + d[block])) <= threshold)) {
        break;
      }
      sumA += a[block];
      sumB += b[block];
      sumC += c[block];
      sumD += d[block];
    }
    if (!Float.isFinite((sumA + sumB) + (sumC + sumD))) {
      return addAny(from, to);
    }
    sums[0] += sumA;
    sums[1] += sumB;
    sums[2] += sumC;
    sums[3] += sumD;
    return block;
  }

  private void examine(int block) {
    if (BlockBatch.read(masks, block, saturation, values)) {
      addValues();
    } else {
      damaged++;
    }
    if (SampledBlock.of(firstBlock + block, values).brightness() > brightest.threshold()) {
      brightest.offer(SampledBlock.of(firstBlock + block, values.clone()));
    }
  }

  private void addValues() {
    for (int m = 0; m < sums.length; m++) {
      sums[m] += values[m];
    }
  }
}
