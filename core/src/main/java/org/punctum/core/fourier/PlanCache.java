package org.punctum.core.fourier;

import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Keeps the FFT plans of the lengths that were used last. It is bounded, so that a table of many
 * shapes cannot fill the heap.
 */
final class PlanCache<T> {
  private static final int MAX_TOTAL_LENGTH = 1 << 14;

  /** The two sides of a signal stay, however long they are. */
  private static final int MIN_PLANS = 2;

  private final Map<Integer, T> leastRecentFirst = new LinkedHashMap<>(16, 0.75f, true);
  private final IntFunction<T> planner;
  private long totalLength;

  PlanCache(IntFunction<T> planner) {
    this.planner = planner;
  }

  T get(int length) {
    T plan = leastRecentFirst.get(length);
    if (plan == null) {
      totalLength += length;
      evict();
      plan = planner.apply(length);
      leastRecentFirst.put(length, plan);
    }
    return plan;
  }

  private void evict() {
    Iterator<Integer> lengths = leastRecentFirst.keySet().iterator();
    while (totalLength > MAX_TOTAL_LENGTH && leastRecentFirst.size() >= MIN_PLANS) {
      totalLength -= lengths.next();
      lengths.remove();
    }
  }
}
