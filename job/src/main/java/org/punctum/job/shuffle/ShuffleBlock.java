package org.punctum.job.shuffle;

import java.io.Serializable;
import java.util.List;
import org.punctum.core.signal.Samples;

/**
 * Pixel values on their way to one destination, in bulk however short their runs are.
 *
 * @param runs four numbers for each run of values: its tag, its first position, the stride between
 *     its positions, and its length
 * @param planes one array for intensities, or two for complex values
 */
public record ShuffleBlock(long destination, long[] runs, List<Samples> planes)
    implements Serializable {
  /** The most numbers that a block holds, in all its planes: 256 KB of floats. */
  public static final int CAPACITY = 1 << 16;

  static final int RUN_FIELDS = 4;

  /** Receives the values {@code from} to {@code from + count} of the planes. */
  public interface RunConsumer {
    void accept(long tag, long position, long stride, int from, int count);
  }

  /** Returns the number of values in each plane. */
  public int length() {
    return planes.get(0).length();
  }

  public void forEachRun(RunConsumer consumer) {
    int from = 0;
    for (int at = 0; at < runs.length; at += RUN_FIELDS) {
      int count = (int) runs[at + 3];
      consumer.accept(runs[at], runs[at + 1], runs[at + 2], from, count);
      from += count;
    }
  }
}
