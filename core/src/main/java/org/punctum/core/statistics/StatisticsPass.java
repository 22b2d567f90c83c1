package org.punctum.core.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.block.BlockBatch;
import org.punctum.core.signal.FloatScan;
import org.punctum.core.signal.Samples;

/**
 * Collects {@link BlockStatistics} in one pass. Most blocks are only added to the sums. A block
 * that is bright or has lost a value leaves the fast loop, and is examined by itself.
 */
final class StatisticsPass {
  /** So many floats are added up as floats, which is quicker and loses only a digit. */
  private static final int FLOAT_RUN = 64;

  private final List<Samples> frames;
  private final long firstBlock;
  private final double saturation;
  private final double[] sums;
  private final double[] values;
  private final SampledBlock.Brightest brightest;
  private long damaged;
  private long empty;

  private StatisticsPass(
      BlockSampler sampler, long firstBlock, List<Samples> frames, double saturation) {
    this.frames = frames;
    this.firstBlock = firstBlock;
    this.saturation = saturation;
    sums = new double[frames.size()];
    values = new double[frames.size()];
    brightest = new SampledBlock.Brightest(sampler.bright());
  }

  static BlockStatistics run(
      BlockSampler sampler, long firstBlock, List<Samples> frames, double saturation) {
    StatisticsPass pass = new StatisticsPass(sampler, firstBlock, frames, saturation);
    int blocks = frames.get(0).length();
    boolean floats = frames.get(0) instanceof Samples.Floats;
    if (floats && frames.size() == 4 && saturation == Double.POSITIVE_INFINITY) {
      pass.addFourFloats(blocks);
    } else if (floats) {
      pass.addFloats(blocks);
    } else {
      for (int block = 0; block < blocks; block++) {
        pass.examine(block);
      }
    }
    List<SampledBlock> sampled = new ArrayList<>();
    for (long block : sampler.within(firstBlock, firstBlock + blocks)) {
      double[] values = new double[frames.size()];
      BlockBatch.read(frames, (int) (block - firstBlock), saturation, values);
      sampled.add(SampledBlock.of(block, values));
    }
    return new BlockStatistics(
        frames.get(0).precision(),
        pass.sums,
        blocks - pass.damaged,
        pass.damaged,
        pass.empty,
        sampled,
        pass.brightest.toList());
  }

  /**
   * The default job. Four sums fit in registers, and reading the frames in place is quicker than
   * copying them into lanes.
   */
  private void addFourFloats(int blocks) {
    for (int block = 0; block < blocks; ) {
      int end = block + Math.min(FLOAT_RUN, blocks - block);
      block = addFourUntilUnusual(block, end);
      if (block < end) {
        examine(block++);
      }
    }
  }

  /** Returns the first block that is bright or has lost a value, or else the end. */
  private int addFourUntilUnusual(int from, int to) {
    float threshold = (float) Math.min(brightest.threshold(), Float.MAX_VALUE);
    float[] a = ((Samples.Floats) frames.get(0)).array();
    float[] b = ((Samples.Floats) frames.get(1)).array();
    float[] c = ((Samples.Floats) frames.get(2)).array();
    float[] d = ((Samples.Floats) frames.get(3)).array();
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
      return from; // The floats overflowed, so these blocks are examined in doubles.
    }
    sums[0] += sumA;
    sums[1] += sumB;
    sums[2] += sumC;
    sums[3] += sumD;
    return block;
  }

  /** The batches start small, because at first every block is among the brightest so far. */
  private void addFloats(int blocks) {
    Lanes lanes = new Lanes(frames.size(), Math.min(Lanes.CAPACITY, blocks / 8 + 1));
    for (int from = 0, size, batches = 1; from < blocks; from += size, batches++) {
      size = Math.min(Math.min(lanes.capacity(), from + 16), blocks - from);
      lanes.load(frames, from, size);
      for (int lane = lanes.firstUnusual(brightest.threshold(), saturation);
          lane >= 0;
          lane = lanes.nextUnusual(lane + 1)) {
        examine(from + lane);
        lanes.clear(lane);
      }
      lanes.accumulate();
      if (batches % FLOAT_RUN == 0) {
        lanes.drainInto(sums);
      }
    }
    lanes.drainInto(sums);
  }

  private void examine(int block) {
    double total = 0;
    if (BlockBatch.read(frames, block, saturation, values)) {
      for (int m = 0; m < sums.length; m++) {
        sums[m] += values[m];
        total += values[m];
      }
    } else {
      damaged++;
      SampledBlock sample = SampledBlock.of(block, values);
      empty += sample.empty() ? 1 : 0;
      total = sample.brightness();
    }
    if (Math.abs(total) > brightest.threshold()) {
      brightest.offer(SampledBlock.of(firstBlock + block, values.clone()));
    }
  }

  /**
   * A batch of blocks in floats, with a running sum in each lane, so that all its loops vectorise.
   */
  private static final class Lanes {
    static final int CAPACITY = 512;

    /** No sum of {@link #FLOAT_RUN} values below this overflows. */
    private static final float LARGEST = 1e36f;

    private final float[][] values;
    private final float[][] sums;
    private final float[] totals;
    private final float[] magnitudes;
    private final FloatScan scan;
    private int size;

    Lanes(int masks, int capacity) {
      values = new float[masks][capacity];
      sums = new float[masks][capacity];
      totals = new float[capacity];
      magnitudes = new float[capacity];
      scan = new FloatScan(capacity);
    }

    int capacity() {
      return totals.length;
    }

    void load(List<Samples> frames, int from, int count) {
      size = count;
      Arrays.fill(totals, 0);
      Arrays.fill(magnitudes, 0);
      for (int m = 0; m < values.length; m++) {
        frames.get(m).copyTo(from, Samples.of(values[m]), 0, count);
        addToTotals(values[m]);
      }
    }

    /**
     * Returns the first lane that may be bright, or have a value that is lost or huge, or else -1.
     */
    int firstUnusual(double threshold, double saturation) {
      // A little below the threshold, so that rounding a total never hides a bright block.
      float bright = (float) Math.min(threshold * (1 - 1e-6 * values.length), LARGEST);
      for (int i = 0; i < size; i++) {
        float excess = Math.abs(totals[i]) - bright;
        float huge = magnitudes[i] - LARGEST;
        totals[i] = (excess + Math.abs(excess)) + (huge + Math.abs(huge));
      }
      for (int m = 0; saturation < Double.POSITIVE_INFINITY && m < values.length; m++) {
        markAbove(values[m], Math.nextDown((float) Math.min(saturation, LARGEST)));
      }
      return scan.firstNonZero(totals, size);
    }

    int nextUnusual(int from) {
      return scan.next(from);
    }

    void clear(int lane) {
      for (float[] mask : values) {
        mask[lane] = 0;
      }
    }

    void accumulate() {
      for (int m = 0; m < values.length; m++) {
        add(values[m], sums[m]);
      }
    }

    void drainInto(double[] total) {
      for (int m = 0; m < values.length; m++) {
        double sum = 0;
        for (float lane : sums[m]) {
          sum += lane;
        }
        total[m] += sum;
        Arrays.fill(sums[m], 0);
      }
    }

    private void addToTotals(float[] mask) {
      for (int i = 0; i < size; i++) {
        totals[i] += mask[i];
        magnitudes[i] += Math.abs(mask[i]);
      }
    }

    private void markAbove(float[] mask, float limit) {
      for (int i = 0; i < size; i++) {
        float excess = mask[i] - limit;
        totals[i] += excess + Math.abs(excess);
      }
    }

    private void add(float[] source, float[] into) {
      for (int i = 0; i < size; i++) {
        into[i] += source[i];
      }
    }
  }
}
