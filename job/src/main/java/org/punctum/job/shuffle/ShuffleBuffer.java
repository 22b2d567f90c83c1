package org.punctum.job.shuffle;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import org.punctum.core.signal.Samples;

/** Collects a task's values into a {@link ShuffleBlock} for each destination, in bounded memory. */
public final class ShuffleBuffer {
  /** The most numbers that unfinished blocks may hold together: 16 MB of floats. */
  private static final long MOST_HELD = 1 << 22;

  private final long expectedLength;
  private final Map<Long, Builder> unfinished = new HashMap<>();
  private final Queue<ShuffleBlock> finished = new ArrayDeque<>();
  private long held;

  /** Takes about how many values each destination will get, or 0 if that is not known. */
  public ShuffleBuffer(long expectedLength) {
    this.expectedLength = expectedLength;
  }

  /**
   * Adds {@code count} values, which go to consecutive positions at one destination.
   *
   * @param tag tells the receiver which of its arrays the positions refer to
   */
  public void add(
      long destination, long tag, long position, List<Samples> planes, int from, int count) {
    for (int done = 0; done < count; ) {
      Builder block =
          unfinished.computeIfAbsent(destination, empty -> new Builder(planes, expectedLength));
      int taken = Math.min(count - done, block.room());
      held -= block.size();
      block.add(tag, position + done, planes, from + done, taken);
      held += block.size();
      done += taken;
      if (block.size() >= ShuffleBlock.CAPACITY || block.room() == 0) {
        finish(destination);
      }
    }
    if (held > MOST_HELD) {
      flush();
    }
  }

  /** Finishes every block, however empty. */
  public void flush() {
    List.copyOf(unfinished.keySet()).forEach(this::finish);
  }

  /** Returns the blocks that are ready to be sent, for the caller to remove. */
  public Queue<ShuffleBlock> finished() {
    return finished;
  }

  private void finish(long destination) {
    Builder block = Objects.requireNonNull(unfinished.remove(destination));
    held -= block.size();
    finished.add(block.build(destination));
  }

  /**
   * A block that is being filled. Evenly spaced values, as a transpose sends them, share one
   * segment.
   */
  private static final class Builder {
    private final Samples[] planes;
    private long[] segments = new long[ShuffleBlock.SEGMENT_FIELDS];
    private int segmentsEnd;
    private int length;

    Builder(List<Samples> like, long expectedLength) {
      planes = new Samples[like.size()];
      int capacity = (int) Math.min(expectedLength, room());
      Arrays.setAll(planes, plane -> like.get(plane).precision().allocate(capacity));
    }

    int room() {
      return ShuffleBlock.CAPACITY / planes.length - length;
    }

    /** Returns the memory in use, counted in floats. */
    int size() {
      return planes.length * length + 2 * segmentsEnd;
    }

    void add(long tag, long position, List<Samples> source, int from, int count) {
      if (length + count > planes[0].length()) {
        resize(Math.min(length + room(), Math.max(length + count, 2 * length)));
      }
      for (int plane = 0; plane < planes.length; plane++) {
        source.get(plane).copyTo(from, planes[plane], length, count);
      }
      length += count;
      if (!extendLastSegment(tag, position, count)) {
        if (segmentsEnd == segments.length) {
          segments = Arrays.copyOf(segments, 2 * segmentsEnd);
        }
        segments[segmentsEnd++] = tag;
        segments[segmentsEnd++] = position;
        segments[segmentsEnd++] = 1;
        segments[segmentsEnd++] = count;
      }
    }

    private boolean extendLastSegment(long tag, long position, int count) {
      int last = segmentsEnd - ShuffleBlock.SEGMENT_FIELDS;
      if (last < 0 || segments[last] != tag) {
        return false;
      }
      long distance = position - segments[last + 1];
      long stride = segments[last + 3] == 1 ? distance : segments[last + 2];
      if (distance != stride * segments[last + 3] || (count > 1 && stride != 1)) {
        return false;
      }
      segments[last + 2] = stride;
      segments[last + 3] += count;
      return true;
    }

    ShuffleBlock build(long destination) {
      if (length < planes[0].length()) {
        resize(length);
      }
      return new ShuffleBlock(destination, Arrays.copyOf(segments, segmentsEnd), List.of(planes));
    }

    private void resize(int capacity) {
      for (int plane = 0; plane < planes.length; plane++) {
        Samples resized = planes[plane].precision().allocate(capacity);
        planes[plane].copyTo(0, resized, 0, length);
        planes[plane] = resized;
      }
    }
  }
}
