package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.List;
import org.apache.commons.math3.util.ArithmeticUtils;

/** A stack of frames, and which of them are which masks of which signals. It holds no pixels. */
record MappedStack(StackHeader stack, FrameMapping mapping) implements Serializable {
  static MappedStack single(StackHeader stack, String signalId, int mask) {
    return new MappedStack(
        stack, new FrameMapping.Listed(List.of(new FrameMapping.Frame(signalId, mask, 0, 1))));
  }

  long frames() {
    return mapping.size();
  }

  long values() {
    return frames() * stack.kept().pixels();
  }

  /** Returns the fewest frames that are both whole signals and whole chunks. */
  long step() {
    long signal = mapping.perSignal();
    return signal / ArithmeticUtils.gcd(signal, stack.framesPerChunk()) * stack.framesPerChunk();
  }
}
