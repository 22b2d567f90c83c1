package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.List;

/** The shots of a stack from {@code from} up to {@code to}: an address, without pixels. */
record MappedStack(StackHeader stack, FrameMapping shots, long from, long to)
    implements Serializable {
  MappedStack(StackHeader stack, FrameMapping shots) {
    this(stack, shots, 0, shots.size());
  }

  static MappedStack single(StackHeader stack, String signalId, int mask) {
    return new MappedStack(
        stack, new FrameMapping.Listed(List.of(new FrameMapping.Shot(signalId, mask, 0, 1))));
  }

  long frames() {
    return to - from;
  }

  long values() {
    return frames() * stack.keptPixels();
  }
}
