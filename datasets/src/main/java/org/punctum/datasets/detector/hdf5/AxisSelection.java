package org.punctum.datasets.detector.hdf5;

import java.util.Arrays;
import java.util.SortedMap;
import org.punctum.datasets.detector.array.FileFault;

/** The indices that a hyperslab selects along one axis, in rising order and numbered from 0. */
sealed interface AxisSelection {
  /** Returns how many picks lie below an index. */
  long below(long index);

  /** Returns the index of a pick. */
  long index(long pick);

  /** Returns how many picks from this one on have consecutive indices. */
  long run(long pick);

  long size();

  /** Returns one more than the last index picked. */
  default long end() {
    return size() == 0 ? 0 : index(size() - 1) + 1;
  }

  /** The first {@code size} indices of blocks that repeat. The size is undefined if endless. */
  record Regular(long start, long stride, long block, long size) implements AxisSelection {
    private static final long ENDLESS_BLOCK = Long.MAX_VALUE / 2;

    static Regular range(long start, long size) {
      return new Regular(start, ENDLESS_BLOCK, ENDLESS_BLOCK, size);
    }

    static Regular of(long start, long stride, long count, long block) {
      FileFault.check(start >= 0 && count >= -1 && block >= -1, "a selection is negative");
      boolean endless = count == Cursor.UNDEFINED || block == Cursor.UNDEFINED;
      long size = endless ? Cursor.UNDEFINED : Math.multiplyExact(count, block);
      if (size == 0 || count == 1 || (stride == block && !endless)) {
        return range(start, size);
      }
      FileFault.check(block > 0 && stride >= block, "a selection overlaps itself");
      return new Regular(start, stride, block, size);
    }

    Regular first(long count) {
      return new Regular(start, stride, block, count);
    }

    @Override
    public long below(long index) {
      long past = Math.max(0, index - start);
      long picks = past / stride * block + Math.min(block, past % stride);
      return size == Cursor.UNDEFINED ? picks : Math.min(size, picks);
    }

    @Override
    public long index(long pick) {
      return Math.addExact(start, Math.multiplyExact(pick / block, stride) + pick % block);
    }

    @Override
    public long run(long pick) {
      return Math.min(size - pick, stride == block ? size : block - pick % block);
    }
  }

  /** Intervals that begin at {@code starts}; {@code before[i]} picks precede interval i. */
  record Listed(long[] starts, long[] before) implements AxisSelection {
    /** Takes the last index of each interval by its first. */
    static Listed of(SortedMap<Long, Long> intervals) {
      long[] starts = intervals.keySet().stream().mapToLong(Long::longValue).toArray();
      long[] before = new long[starts.length + 1];
      for (int i = 0; i < starts.length; i++) {
        long last = intervals.getOrDefault(starts[i], -1L);
        FileFault.check(
            starts[i] >= 0 && last >= starts[i] && (i + 1 == starts.length || last < starts[i + 1]),
            "a selection overlaps itself");
        before[i + 1] = before[i] + last - starts[i] + 1;
      }
      return new Listed(starts, before);
    }

    @Override
    public long below(long index) {
      int i = floor(starts, index);
      return i < 0 ? 0 : Math.min(before[i + 1], before[i] + index - starts[i]);
    }

    @Override
    public long index(long pick) {
      int i = floor(before, pick);
      return starts[i] + pick - before[i];
    }

    @Override
    public long run(long pick) {
      return before[floor(before, pick) + 1] - pick;
    }

    @Override
    public long size() {
      return before[starts.length];
    }

    private static int floor(long[] sorted, long value) {
      int found = Arrays.binarySearch(sorted, value);
      return found >= 0 ? found : -found - 2;
    }
  }
}
