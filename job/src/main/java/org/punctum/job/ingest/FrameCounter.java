package org.punctum.job.ingest;

import java.util.Arrays;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * The positions of consecutive frames in their recording, according to their running numbers. A
 * number that is skipped is a dropped frame, whose position stays empty.
 */
record FrameCounter(long[] positions) {
  /** Returns the positions of frames of which none was dropped. */
  static FrameCounter unbroken(int frames) {
    return new FrameCounter(LongStream.range(0, frames).toArray());
  }

  /**
   * Reads the numbers. A jump between two signals drops nothing if it is longer than {@code
   * longestDrop}, if a pause is known to lie there, or if there are several and no other jumps.
   *
   * @param pausedBefore tests the index of a frame
   */
  static FrameCounter of(long[] numbers, int masks, long longestDrop, IntPredicate pausedBefore) {
    long step = step(numbers, masks);
    int[] jumps =
        IntStream.range(1, numbers.length)
            .filter(i -> numbers[i] - numbers[i - 1] > step)
            .toArray();
    boolean onlyBetweenSignals =
        masks > 1 && jumps.length > 1 && Arrays.stream(jumps).allMatch(i -> i % masks == 0);
    if (step == 0 || onlyBetweenSignals) {
      return unbroken(numbers.length);
    }
    long[] positions = new long[numbers.length];
    for (int i = 1; i < numbers.length; i++) {
      long next = positions[i - 1] + 1;
      long skipped = Math.max(0, (numbers[i] - numbers[i - 1]) / step - 1);
      boolean pause = next % masks == 0 && (skipped > longestDrop || pausedBefore.test(i));
      positions[i] = pause ? next : next + skipped;
    }
    return new FrameCounter(positions);
  }

  /**
   * Returns the counter's step, or 0 if the numbers are no counter. Those of a single signal may
   * well be its voltages or angles.
   */
  private static long step(long[] numbers, int masks) {
    long[] steps =
        IntStream.range(1, numbers.length)
            .mapToLong(i -> numbers[i] - numbers[i - 1])
            .filter(step -> step > 0)
            .toArray();
    long least = Arrays.stream(steps).min().orElse(0);
    boolean usual = 2 * Arrays.stream(steps).filter(step -> step == least).count() >= steps.length;
    boolean counts = numbers.length > masks ? least == 1 || usual : least == 1 && usual;
    return counts && Arrays.stream(steps).allMatch(step -> step % least == 0) ? least : 0;
  }

  /** Returns how many frames were recorded, with the dropped ones. */
  long span() {
    return positions.length == 0 ? 0 : positions[positions.length - 1] + 1;
  }

  boolean dropsAny() {
    return span() > positions.length;
  }

  /** Returns how many frames were dropped just before the one at this index. */
  long droppedBefore(int index) {
    return index == 0 ? 0 : positions[index] - positions[index - 1] - 1;
  }

  /** Returns the indices of the frames that follow dropped ones. */
  IntStream afterDrops() {
    return IntStream.range(0, positions.length).filter(i -> droppedBefore(i) > 0);
  }
}
