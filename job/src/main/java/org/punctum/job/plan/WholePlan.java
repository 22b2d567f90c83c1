package org.punctum.job.plan;

import java.io.Serializable;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.spark.api.java.JavaRDD;
import org.punctum.core.solve.SolverSettings;
import org.punctum.datasets.intensity.RowSpan;
import org.punctum.job.catalog.OpenRowGroups;
import org.punctum.job.catalog.SignalEntry;
import org.punctum.job.catalog.Splits;
import org.punctum.job.catalog.TableHandle;
import org.punctum.job.catalog.TableIndex;
import org.punctum.udfs.routing.Routing;

/**
 * The whole-signal plan at its fastest: a task gets the addresses of neighbouring signals, then
 * reads, solves and writes them. No pixel is shuffled.
 */
record WholePlan(TableHandle table, int firstMask, SolverSettings settings, long taskMemory)
    implements Serializable {
  /** The bounds of a task's work, in intensities: 4 MB and 512 MB of floats. */
  private static final long LIGHTEST_TASK = 1 << 20;

  private static final long HEAVIEST_TASK = 1 << 27;

  /** Deals the signals out to tasks by where they begin. */
  JavaRDD<SignalEntry> deal(JavaRDD<SignalEntry> signals, long[] workByGroup, int parallelism) {
    Splits splits =
        new Splits(table.inventory(), workByGroup, parallelism, LIGHTEST_TASK, HEAVIEST_TASK);
    return Routing.send(
        signals,
        splits.tasks(),
        signal -> {
          RowSpan first = signal.spans().get(0);
          return splits.taskOf(first.group(), first.first());
        });
  }

  /** Estimates how many values the tasks would decode, counting those they only pass over. */
  long valuesDecoded(JavaRDD<SignalEntry> dealt) {
    return dealt.mapPartitions(task -> List.of(rehearse(task)).iterator()).fold(0L, Long::sum);
  }

  Written execute(JavaRDD<SignalEntry> dealt, ResultOutput destination) {
    return destination.write(
        dealt,
        (signals, part) -> {
          try (OpenRowGroups open = table.open(taskMemory / 4)) {
            SweepReader reader = new SweepReader(this, open, new WholeSolver(settings, part));
            for (List<SignalEntry> sweep : Sweep.divide(signals, sweepCapacity())) {
              reader.read(Sweep.of(sweep));
            }
          }
        });
  }

  private long sweepCapacity() {
    return taskMemory / 8 / table.inventory().schema().precision().bytes();
  }

  /** Follows a task's cursors. One that was closed, or must go back, starts its group again. */
  private long rehearse(Iterator<SignalEntry> task) {
    TableIndex inventory = table.inventory();
    Map<Integer, Long> rowOfOpenGroup = new LinkedHashMap<>();
    long decoded = 0;
    for (List<SignalEntry> sweep : Sweep.divide(task, sweepCapacity())) {
      for (Sweep.Stop stop : Sweep.of(sweep).stops()) {
        RowSpan span = stop.span();
        Long row = rowOfOpenGroup.remove(span.group());
        long from = row == null || row > span.first() ? 0 : row;
        decoded += inventory.group(span.group()).valuesIn(span.end() - from);
        rowOfOpenGroup.put(span.group(), span.end());
        if (rowOfOpenGroup.size() > OpenRowGroups.MOST_OPEN) {
          rowOfOpenGroup.remove(rowOfOpenGroup.keySet().iterator().next());
        }
      }
    }
    return decoded;
  }
}
