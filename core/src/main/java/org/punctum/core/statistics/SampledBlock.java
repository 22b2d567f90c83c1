package org.punctum.core.statistics;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/**
 * One block of the sample from which the noise is fitted and the model is tested.
 *
 * @param values one for each mask, NaN where lost
 * @param brightness the magnitude of their sum, with lost values taken to be like the others
 */
public record SampledBlock(long block, double[] values, boolean complete, double brightness)
    implements Serializable {
  static final Comparator<SampledBlock> DIMMEST_FIRST =
      (a, b) ->
          a.brightness == b.brightness
              ? Long.compare(b.block, a.block)
              : Double.compare(a.brightness, b.brightness);

  static SampledBlock of(long block, double[] values) {
    double sum = 0;
    int present = 0;
    for (double value : values) {
      if (!Double.isNaN(value)) {
        sum += value;
        present++;
      }
    }
    boolean complete = present == values.length;
    double total = complete ? sum : sum * values.length / Math.max(present, 1);
    return new SampledBlock(block, values, complete, Math.abs(total));
  }

  /** Whether every value is lost. */
  public boolean empty() {
    for (double value : values) {
      if (!Double.isNaN(value)) {
        return false;
      }
    }
    return true;
  }

  /**
   * Keeps the brightest blocks that it is offered. Of equally bright ones, it keeps the earliest.
   */
  static final class Brightest {
    private final int capacity;
    private final PriorityQueue<SampledBlock> kept;

    Brightest(int capacity) {
      this.capacity = capacity;
      kept = new PriorityQueue<>(capacity + 1, SampledBlock.DIMMEST_FIRST);
    }

    /** The brightness that a later block must exceed to be kept. */
    double threshold() {
      return kept.size() < capacity ? 0 : kept.element().brightness();
    }

    void offer(SampledBlock sample) {
      if (sample.brightness() > 0) {
        kept.add(sample);
        if (kept.size() > capacity) {
          kept.remove();
        }
      }
    }

    List<SampledBlock> toList() {
      List<SampledBlock> samples = new ArrayList<>(kept);
      samples.sort(SampledBlock.DIMMEST_FIRST);
      return samples;
    }
  }
}
