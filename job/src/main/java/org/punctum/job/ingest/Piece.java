package org.punctum.job.ingest;

import java.io.Serializable;
import java.util.List;

/** The shots of a stack from {@code from} up to {@code to}: an address, without pixels. */
record Piece(Stack stack, Shots shots, long from, long to) implements Serializable {
  Piece(Stack stack, Shots shots) {
    this(stack, shots, 0, shots.size());
  }

  static Piece single(Stack stack, String signalId, int mask) {
    return new Piece(stack, new Shots.Listed(List.of(new Shots.Shot(signalId, mask, 0, 1))));
  }

  long frames() {
    return to - from;
  }

  long values() {
    return frames() * stack.keptPixels();
  }
}
