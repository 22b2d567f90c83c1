package org.punctum.core.audit;

import java.util.ArrayList;
import java.util.List;
import org.punctum.core.block.Chunk;
import org.punctum.core.signal.Samples;

/** One pass over a tile. Most blocks are only added up; lost or bright ones are looked at. */
public final class CensusTaker {
  private final List<Samples> masks;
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
    sums = new double[masks.size()];
    values = new double[masks.size()];
    brightest = new Brightest(plan.bright());
  }

  /** Takes the census of consecutive blocks. Values above {@code saturation} are lost. */
  public static Census take(
      WitnessPlan plan, long firstBlock, List<Samples> masks, double saturation) {
    CensusTaker taker = new CensusTaker(plan, firstBlock, masks, saturation);
    int blocks = masks.get(0).length();
    boolean plainFloats =
        masks.size() == 4
            && masks.get(0) instanceof Samples.Floats
            && saturation == Double.POSITIVE_INFINITY;
    for (int block = 0; block < blocks; block++) {
      block = plainFloats ? taker.addFourFloats(block, blocks) : taker.addAny(block, blocks);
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

  /** As {@link #addAny}, with the sums in registers: several times as fast, for the default job. */
  private int addFourFloats(int from, int to) {
    float[] a = ((Samples.Floats) masks.get(0)).array();
    float[] b = ((Samples.Floats) masks.get(1)).array();
    float[] c = ((Samples.Floats) masks.get(2)).array();
    float[] d = ((Samples.Floats) masks.get(3)).array();
    float bar = (float) Math.min(brightest.bar(), Float.MAX_VALUE);
    double sumA = 0;
    double sumB = 0;
    double sumC = 0;
    double sumD = 0;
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
