package org.punctum.core.audit;

import java.util.ArrayList;
import java.util.List;
import java.util.PriorityQueue;

/** Keeps the brightest of the witnesses that it is offered; of equals, the earliest. */
final class Brightest {
  private final int capacity;
  private final PriorityQueue<Witness> kept;

  Brightest(int capacity) {
    this.capacity = capacity;
    kept = new PriorityQueue<>(capacity + 1, Witness.DIMMEST_FIRST);
  }

  /** The brightness that a later block must exceed to be kept. */
  double bar() {
    return kept.size() < capacity ? 0 : kept.element().brightness();
  }

  void offer(Witness witness) {
    if (witness.brightness() > 0) {
      kept.add(witness);
      if (kept.size() > capacity) {
        kept.remove();
      }
    }
  }

  List<Witness> toList() {
    List<Witness> witnesses = new ArrayList<>(kept);
    witnesses.sort(Witness.DIMMEST_FIRST);
    return witnesses;
  }
}
