package org.punctum.core.unwrap;

import java.util.Arrays;

/**
 * A union-find structure over pixels. Each pixel also knows by how many multiples of 2π its phase
 * differs from its root's. It uses union by size and path halving (Tarjan and van Leeuwen, 1984).
 */
final class TurnForest {
  /** A pixel's parent, or at a root minus the size of its set. */
  private final int[] parent;

  private final int[] turnsAboveParent;

  TurnForest(int pixels) {
    parent = new int[pixels];
    turnsAboveParent = new int[pixels];
    Arrays.fill(parent, -1);
  }

  boolean joined(int first, int second) {
    return root(first) == root(second);
  }

  /** Joins two different sets so that {@code turns(to) - turns(from) == difference}. */
  void join(int from, int to, int difference) {
    int fromRoot = root(from);
    int toRoot = root(to);
    int betweenRoots = difference + turns(from) - turns(to);
    if (parent[fromRoot] <= parent[toRoot]) {
      attach(toRoot, fromRoot, betweenRoots);
    } else {
      attach(fromRoot, toRoot, -betweenRoots);
    }
  }

  int turns(int pixel) {
    int sum = 0;
    for (int node = pixel; parent[node] >= 0; node = parent[node]) {
      sum += turnsAboveParent[node];
    }
    return sum;
  }

  private void attach(int child, int root, int turns) {
    parent[root] += parent[child];
    parent[child] = root;
    turnsAboveParent[child] = turns;
  }

  private int root(int pixel) {
    int node = pixel;
    while (parent[node] >= 0) {
      int above = parent[node];
      if (parent[above] >= 0) {
        turnsAboveParent[node] += turnsAboveParent[above];
        parent[node] = parent[above];
      }
      node = parent[node];
    }
    return node;
  }
}
