package org.punctum.core.audit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.punctum.core.block.Chunk;
import org.punctum.core.signal.Samples;

/** One pass over a tile. Most blocks are only added up; lost or bright ones are looked at. */
public final class CensusTaker {
  /** So many floats are added up as floats, which is quicker and loses only a digit. */
  private static final int FLOAT_RUN = 64;

  private final List<Samples> masks;

  /** The masks' arrays, if there are four of floats and no saturation level; otherwise none. */
  private final float[][] floats;

  private final long firstBlock;
  private final double saturation;
  private final double[] sums;
  private final double[] values;
  private final Brightest brightest;
  private long damaged;

  private CensusTaker(WitnessPlan plan, long firstBlock, List<Samples> masks, double saturation) {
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
    brightest = new Brightest(plan.bright());
  }

  /** Takes the census of consecutive blocks. Values above {@code saturation} are lost. */
  public static Census take(
      WitnessPlan plan, long firstBlock, List<Samples> masks, double saturation) {
    CensusTaker taker = new CensusTaker(plan, firstBlock, masks, saturation);
    int blocks = masks.get(0).length();

    for (int block = 0; block < blocks; block++) {
      block =
          taker.floats.length > 0
              ? taker.addFourFloats(block, blocks)
              : taker.addAny(block, blocks);
      if (block < blocks) {
        taker.examine(block);
      }
    }
    List<Witness> planned = new ArrayList<>();
    for (long block : plan.within(firstBlock, firstBlock + blocks)) {
      double[] values = new double[masks.size()];
      Chunk.read(masks, (int) (block - firstBlock), saturation, values);
      planned.add(Witness.of(block, values));
    }
    return new Census(
        masks.get(0).precision(),
        taker.sums,
        blocks - taker.damaged,
        taker.damaged,
        planned,
        taker.brightest.toList());
  }

  /** Adds blocks to the sums, and returns the first that is damaged or bright, or else the end. */
  private int addAny(int from, int to) {
    double bar = brightest.bar();
    for (int block = from; block < to; block++) {
      if (!Chunk.read(masks, block, saturation, values)) {
        return block;
      }
      double total = 0;
      for (double value : values) {
        total += value;
      }
      if (Math.abs(total) > bar) {
        return block;
      }
      addValues();
    }
    return to;
  }

  /** As {@link #addAny}, for the default job, and several times as fast. */
  private int addFourFloats(int from, int to) {
    float bar = (float) Math.min(brightest.bar(), Float.MAX_VALUE);
    for (int start = from; start < to; start += FLOAT_RUN) {
      int end = start + Math.min(FLOAT_RUN, to - start);
      int reached = addFloatRun(start, end, bar);
      if (reached < end) {
        return reached;
      }
    }
    return to;
  }

  private int addFloatRun(int from, int to, float bar) {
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
      if (!(Math.abs((a[block] + b[block]) + (c[block] + d[block])) <= bar)) {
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
    if (Chunk.read(masks, block, saturation, values)) {
      addValues();
    } else {
      damaged++;
    }
    if (Witness.of(firstBlock + block, values).brightness() > brightest.bar()) {
      brightest.offer(Witness.of(firstBlock + block, values.clone()));
    }
  }

  private void addValues() {
    for (int m = 0; m < sums.length; m++) {
      sums[m] += values[m];
    }
  }
}
