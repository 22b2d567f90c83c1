package org.punctum.job.catalog;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Row groups dealt out to tasks by weight. Neighbours share a task, a group too heavy for one task
 * is cut by rows, and the heaviest tasks get the lowest numbers so that Spark starts them first.
 */
public final class Splits implements Serializable {
  private static final long serialVersionUID = 1L;

  private static final int TASKS_PER_CORE = 4;

  private final int[] firstSplit;
  private final long[] rowsPerSplit;
  private final int[] taskOfSplit;

  /**
   * Aims at a few tasks for each core, within the given bounds on a task's weight.
   *
   * @param weights the work in each of the inventory's row groups
   */
  public Splits(TableIndex table, long[] weights, int parallelism, long lightest, long heaviest) {
    long share = LongStream.of(weights).sum() / parallelism;
    long target = Math.max(lightest, Math.min(heaviest, share / TASKS_PER_CORE));
    // Every task that starts inside a group may have to decompress what lies before.
    long indivisible = Math.max(lightest, Math.min(heaviest, share));
    firstSplit = new int[weights.length];
    rowsPerSplit = new long[weights.length];
    List<Long> loads = new ArrayList<>(List.of(0L));
    for (int group = 0; group < weights.length; group++) {
      long rows = table.group(group).rows();
      long parts = Math.max(1, Math.min(rows, Math.round((double) weights[group] / indivisible)));
      long load = loads.get(loads.size() - 1);
      if (load > 0 && weights[group] > 0 && load + weights[group] / 2 > target) {
        loads.add(0L);
      }
      firstSplit[group] = loads.size() - 1;
      rowsPerSplit[group] = (rows + parts - 1) / parts;
      loads.set(firstSplit[group], loads.get(firstSplit[group]) + weights[group] / parts);
      for (long part = 1; part < parts; part++) {
        loads.add(weights[group] / parts);
      }
    }
    taskOfSplit = ranks(loads);
  }

  public int tasks() {
    return taskOfSplit.length;
  }

  public int taskOf(int group, long row) {
    return taskOfSplit[firstSplit[group] + (int) (row / rowsPerSplit[group])];
  }

  /** Returns a row past the given one, at which its task's share of the group ends. */
  public long endOfShare(int group, long row) {
    return (row / rowsPerSplit[group] + 1) * rowsPerSplit[group];
  }

  private static int[] ranks(List<Long> loads) {
    List<Integer> heaviestFirst =
        IntStream.range(0, loads.size())
            .boxed()
            .sorted(Comparator.comparing(loads::get, Comparator.reverseOrder()))
            .toList();
    int[] ranks = new int[loads.size()];
    for (int rank = 0; rank < ranks.length; rank++) {
      ranks[heaviestFirst.get(rank)] = rank;
    }
    return ranks;
  }
}
