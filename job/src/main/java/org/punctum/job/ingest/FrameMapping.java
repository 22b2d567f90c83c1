package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.punctum.datasets.detector.array.FrameAxes;
import org.punctum.datasets.detector.correction.Slice;

/**
 * Says which frames of a stack are which masks of which signals. Most mappings are rules, so their
 * size does not grow with the stack.
 */
sealed interface FrameMapping extends Serializable {
  /**
   * One frame's signal and mask, and its number in the stack. Masks count from 1, and frames from
   * 0.
   */
  record Frame(String signalId, int mask, long number, double exposure) implements Serializable {}

  long size();

  Frame get(long index);

  /** Returns how many signals go by each name, where numbered ones share theirs. */
  Map<String, Long> signalCounts();

  /** Returns how many consecutive frames make a signal, and so had better stay in one task. */
  default long perSignal() {
    return 1;
  }

  /**
   * All the masks of the signals {@code name/0}, {@code name/1} and so on, which lie along one
   * axis.
   *
   * @param frames the indices along that axis that are used
   */
  record WholeSignals(
      String name, FrameAxes axes, int axis, int masks, FrameOrder order, Slice frames)
      implements FrameMapping {
    @Override
    public long size() {
      return axes.places() / axes.sizes()[axis] * frames.count(axes.sizes()[axis]);
    }

    @Override
    public Map<String, Long> signalCounts() {
      return Map.of(name, size() / masks);
    }

    @Override
    public Frame get(long index) {
      long signal = index / masks;
      long groups = frames.count(axes.sizes()[axis]) / masks;
      long[] indices = axes.withSize(axis, groups).indices(signal);
      indices[axis] =
          frames.index(order.position(indices[axis] * masks + index % masks, masks, groups));
      return new Frame(name + "/" + signal, (int) (index % masks) + 1, axes.place(indices), 1);
    }

    @Override
    public long perSignal() {
      return masks;
    }
  }

  /** One mask of the signals {@code name/0}, {@code name/1} and so on. */
  record OneMask(String name, int mask, long size, Slice frames) implements FrameMapping {
    @Override
    public Map<String, Long> signalCounts() {
      return Map.of(name, size);
    }

    @Override
    public Frame get(long index) {
      return new Frame(name + "/" + index, mask, frames.index(index), 1);
    }
  }

  /** Frames that are listed one by one. */
  record Listed(List<Frame> frames) implements FrameMapping {
    @Override
    public long size() {
      return frames.size();
    }

    @Override
    public Map<String, Long> signalCounts() {
      return frames.stream().collect(Collectors.toMap(Frame::signalId, frame -> 1L, Math::max));
    }

    @Override
    public Frame get(long index) {
      return frames.get((int) index);
    }
  }
}
