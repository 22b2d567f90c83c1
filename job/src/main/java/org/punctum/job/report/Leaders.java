package org.punctum.job.report;

import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;

/** The first few of any number of rows. */
final class Leaders {
  private final int capacity;
  private final Comparator<Row> order;
  private final PriorityQueue<Row> lastOnTop;

  Leaders(int capacity, Comparator<Row> order) {
    this.capacity = capacity;
    this.order = order;
    this.lastOnTop = new PriorityQueue<>(order.reversed());
  }

  void offer(Row row) {
    if (lastOnTop.size() < capacity) {
      lastOnTop.add(row);
    } else if (order.compare(row, lastOnTop.element()) < 0) {
      lastOnTop.remove();
      lastOnTop.add(row);
    }
  }

  List<Row> inOrder() {
    return lastOnTop.stream().sorted(order).toList();
  }
}
