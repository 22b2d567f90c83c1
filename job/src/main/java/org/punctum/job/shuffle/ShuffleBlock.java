package org.punctum.job.shuffle;

import java.io.Serializable;
import java.util.List;
import org.punctum.core.signal.Samples;

/**
 * Pixel values on their way to one destination, in bulk however short their segments are.
 *
 * @param segments four numbers for each segment of values: its tag, its first position, the stride
 *     between its positions, and its length
 * @param planes one array for intensities, or two for complex values
 */
public record ShuffleBlock(long destination, long[] segments, List<Samples> planes)
    implements Serializable {
  /** The most numbers that a block holds, in all its planes: 256 KB of floats. */
  public static final int CAPACITY = 1 << 16;

  static final int SEGMENT_FIELDS = 4;

  /** Receives the values {@code from} to {@code from + count} of the planes. */
  public interface SegmentConsumer {
    void accept(long tag, long position, long stride, int from, int count);
  }

  /** Returns the number of values in each plane. */
  public int length() {
    return planes.get(0).length();
  }

  public void forEachSegment(SegmentConsumer consumer) {
    int from = 0;
    for (int at = 0; at < segments.length; at += SEGMENT_FIELDS) {
      int count = (int) segments[at + 3];
      consumer.accept(segments[at], segments[at + 1], segments[at + 2], from, count);
      from += count;
    }
  }
}
