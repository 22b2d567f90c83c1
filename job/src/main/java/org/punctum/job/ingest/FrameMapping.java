package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.punctum.datasets.detector.correction.Slice;

/** Which frames of a stack are which masks of which signals. A rule stands for any number. */
sealed interface FrameMapping extends Serializable {
  /** One frame's place. Masks count from 1, and frames from 0. */
  record Shot(String signalId, int mask, long frame, double exposure) implements Serializable {}

  long size();

  Shot get(long index);

  /** Returns how many signals go by each name, where numbered ones share theirs. */
  Map<String, Long> signalCounts();

  /** Returns how many consecutive shots make a signal, and so had better stay in one task. */
  default long perSignal() {
    return 1;
  }

  /** All the masks of the signals {@code name/0}, {@code name/1} and so on. */
  record WholeSignals(String name, long signals, int masks, FrameOrder order, Slice frames)
      implements FrameMapping {
    @Override
    public long size() {
      return signals * masks;
    }

    @Override
    public Map<String, Long> signalCounts() {
      return Map.of(name, signals);
    }

    @Override
    public Shot get(long index) {
      return new Shot(
          name + "/" + index / masks,
          (int) (index % masks) + 1,
          frames.index(order.position(index, masks, signals)),
          1);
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
    public Shot get(long index) {
      return new Shot(name + "/" + index, mask, frames.index(index), 1);
    }
  }

  /** Shots that are spelt out. */
  record Listed(List<Shot> shots) implements FrameMapping {
    @Override
    public long size() {
      return shots.size();
    }

    @Override
    public Map<String, Long> signalCounts() {
      return shots.stream().collect(Collectors.toMap(Shot::signalId, shot -> 1L, Math::max));
    }

    @Override
    public Shot get(long index) {
      return shots.get((int) index);
    }
  }
}
